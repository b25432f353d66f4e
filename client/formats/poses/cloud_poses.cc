#include "client/formats/poses/cloud_poses.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/points/pcd_header.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

using Paths = std::vector<std::filesystem::path>;

Result<std::vector<int64_t>> ParseTimes(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  std::vector<int64_t> times_ns;
  for (RowReader rows(text); rows.Next();) {
    if (times_ns.empty() && rows.IsHeading()) continue;
    // With one column, a comma is a decimal one.
    const auto time_ns = ParseTimeNs(rows.fields().size() == 1 ? rows.fields()[0] : rows.line());
    if (!time_ns) return rows.Error(Excerpt(rows.line()) + " is not a time in seconds");
    times_ns.push_back(*time_ns);
  }
  return times_ns;
}

// KITTI's Tr, which takes lidar points into the frame of the camera that the poses describe.
Result<Eigen::Isometry3d> ParseCameraFromLidar(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  for (RowReader rows(text); rows.Next();) {
    const std::string key = Lower(rows.fields()[0]);
    if (key != "tr:" && key != "tr" && key != "tr_velo_to_cam:") continue;
    REVISIT_ASSIGN(const auto numbers, rows.Numbers(1));
    return PoseOfMatrix(numbers);
  }
  return InvalidArgument(
      "it has no \"Tr:\" line to take the lidar to the camera. Add one, or remove the file if the "
      "poses are the lidar's own");
}

// A name that is a number gives a scan's row if it is small and whole, and its time if not.
ScanLabels LabelsOfNames(const Paths& clouds) {
  constexpr uint64_t kMaxScanNumber = 100'000'000;
  ScanLabels labels{.count = clouds.size()};
  for (const std::filesystem::path& cloud : clouds) {
    const std::string stem = cloud.stem();
    if (const auto number = ParseCount(stem); number && *number < kMaxScanNumber) {
      labels.numbers.push_back(*number);
    } else if (const auto time_ns = ParseTimeNs(stem)) {
      labels.times_ns.push_back(*time_ns);
    }
  }
  if (labels.numbers.size() < labels.count) labels.numbers.clear();
  if (labels.times_ns.size() < labels.count) labels.times_ns.clear();
  return labels;
}

Result<ScanLabels> LabelClouds(const Folder& folder, const Paths& clouds) {
  ScanLabels labels = LabelsOfNames(clouds);
  const auto file = folder.Find({"times.txt", "timestamps.txt"});
  if (!file) return labels;
  REVISIT_ASSIGN(const std::vector<int64_t> times_ns, ParseFile(*file, ParseTimes));
  labels.times_ns.clear();
  if (times_ns.size() == labels.count) {
    labels.times_ns = times_ns;
  } else if (!labels.numbers.empty() && std::ranges::max(labels.numbers) < times_ns.size()) {
    for (const size_t number : labels.numbers) labels.times_ns.push_back(times_ns[number]);
  } else {
    return InvalidArgument(fmt::format("{}: it has {} times for {} scans", file->string(),
                                       times_ns.size(), labels.count));
  }
  return labels;
}

// KITTI keeps the poses of sequences/00 in poses/00.txt.
std::optional<std::filesystem::path> FindKittiPoseFile(const Folder& folder) {
  std::error_code error;
  const std::filesystem::path sequence = std::filesystem::canonical(folder.path(), error);
  const auto file =
      sequence.parent_path().parent_path() / "poses" / (sequence.filename().string() + ".txt");
  if (error || !std::filesystem::exists(file, error)) return std::nullopt;
  return file;
}

Result<std::vector<PosedScan>> PosesOfViewpoints(const Paths& clouds, const ScanLabels& labels,
                                                 Recording& notes) {
  constexpr size_t kMaxHeaderBytes = 16384;
  std::vector<PosedScan> scans;
  bool any_viewpoint = false;
  for (size_t i = 0; i < clouds.size() && Lower(clouds[i].extension().string()) == ".pcd"; ++i) {
    REVISIT_ASSIGN(std::string start, ReadFile(clouds[i], kMaxHeaderBytes));
    const std::string text = DecodeText(std::move(start));
    RowReader rows(text);
    const Result<PcdHeader> header = ParsePcdHeader(rows);
    REVISIT_TRY(header.status().Within(clouds[i].string()));
    any_viewpoint |= header->viewpoint.has_value();
    const int64_t time_ns =
        labels.times_ns.empty() ? static_cast<int64_t>(i) * kAssumedPeriodNs : labels.times_ns[i];
    scans.push_back({i, {time_ns, 0, header->viewpoint.value_or(Eigen::Isometry3d::Identity())}});
  }
  if (!any_viewpoint) return std::vector<PosedScan>();
  notes.assumptions.emplace_back("each file's VIEWPOINT is the sensor's pose in the world");
  return scans;
}

}  // namespace

Result<std::vector<PosedScan>> FindCloudPoses(const Folder& folder, const Paths& clouds,
                                              const ReadOptions& options, Recording& notes) {
  REVISIT_ASSIGN(const ScanLabels labels, LabelClouds(folder, clouds));
  if (options.fixed_sensor) return FixedPoses(labels);
  auto pose_file = options.poses ? options.poses : FindPoseFile(folder);
  if (!pose_file) pose_file = FindKittiPoseFile(folder);
  if (!pose_file) return PosesOfViewpoints(clouds, labels, notes);

  REVISIT_ASSIGN(std::vector<PosedScan> scans, MatchPoses(*pose_file, labels, options, notes));
  if (const auto calibration = folder.Find({"calib.txt"}); calibration && !options.T_body_sensor) {
    REVISIT_ASSIGN(const auto T_camera_lidar, ParseFile(*calibration, ParseCameraFromLidar));
    for (PosedScan& scan : scans) {
      scan.header.T_session_body =
          T_camera_lidar.inverse() * *scan.header.T_session_body * T_camera_lidar;
    }
    notes.assumptions.emplace_back("the poses are a camera's: Tr of calib.txt gives the lidar's");
  }
  return scans;
}

}  // namespace revisit::formats
