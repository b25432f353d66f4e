#include "client/formats/poses/cloud_poses.h"

#include "client/formats/points/pcd_header.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

using Paths = std::vector<std::filesystem::path>;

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
        labels.times_ns.empty() ? static_cast<int64_t>(i) * labels.period_ns : labels.times_ns[i];
    scans.push_back({i, {time_ns, 0, header->viewpoint.value_or(Eigen::Isometry3d::Identity())}});
  }
  if (!any_viewpoint) return std::vector<PosedScan>();
  notes.assumptions.emplace_back("each file's VIEWPOINT is the sensor's pose in the world");
  return scans;
}

}  // namespace

Result<std::vector<PosedScan>> FindCloudPoses(const Folder& folder, const Paths& clouds,
                                              const ScanLabels& labels, const ReadOptions& options,
                                              Recording& notes) {
  if (options.fixed_sensor) return FixedPoses(labels);
  const auto pose_file = options.poses ? options.poses : FindKittiPoseFile(folder);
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
