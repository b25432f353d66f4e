#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "client/formats/cloud_poses.h"
#include "client/formats/layouts.h"
#include "client/formats/point_file.h"
#include "client/formats/text.h"
#include "client/formats/trajectory.h"

namespace revisit::formats {
namespace {

class CloudFileSource : public ScanSource {
 public:
  CloudFileSource(const std::vector<std::filesystem::path>& clouds,
                  const std::vector<PosedScan>& scans, bool in_world_frame)
      : in_world_frame_(in_world_frame), skipped_(scans.size()) {
    for (const auto& [index, header] : scans) {
      files_.push_back(clouds[index]);
      headers_.push_back(header);
    }
  }

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return headers_; }

  Result<ScanData> Read(size_t index) const override {
    REVISIT_ASSIGN(const PointFile file, ReadPointFileInMetres(files_.at(index)));
    PointCloud cloud =
        ToSensorFrame(file, in_world_frame_ ? headers_[index].T_session_body->inverse()
                                            : Eigen::Isometry3d::Identity());
    skipped_[index] = file.not_finite + file.points.size() - cloud.points_m.size();
    return ScanData(std::move(cloud));
  }

  size_t SkippedPoints() const {
    size_t sum = 0;
    for (const std::atomic<size_t>& count : skipped_) sum += count;
    return sum;
  }

 private:
  std::vector<Sensor> sensors_{{.name = "lidar", .kind = SensorKind::kLidar}};
  std::vector<std::filesystem::path> files_;
  std::vector<ScanHeader> headers_;
  bool in_world_frame_;
  mutable std::vector<std::atomic<size_t>> skipped_;
};

// The point files of the commonest format, so that a stray map.ply among scans is left out.
std::vector<std::filesystem::path> CloudsIn(const Folder& folder) {
  std::map<std::string, std::vector<std::filesystem::path>> by_ending;
  const auto pose_file = FindPoseFile(folder);
  for (const std::filesystem::path& entry : folder.entries()) {
    if (IsPointFile(entry) && entry != pose_file)
      by_ending[Lower(entry.extension().string())].push_back(entry);
  }
  if (by_ending.empty()) return {};
  return std::ranges::max_element(by_ending, {}, [](auto& of) { return of.second.size(); })->second;
}

std::optional<std::filesystem::path> FindScanFolder(const Folder& folder) {
  return folder.Find(
      {"velodyne", "scans", "clouds", "pointclouds", "lidar", "pcd", "pcds", "ply", "points"});
}

// The scan that is farthest from the origin tells best which frame the points are in.
Result<bool> AreInWorldFrame(const std::vector<std::filesystem::path>& clouds,
                             const std::vector<PosedScan>& scans) {
  const auto farthest = std::ranges::max_element(scans, {}, [](const PosedScan& scan) {
    return scan.header.T_session_body->translation().norm();
  });
  REVISIT_ASSIGN(const PointFile file, ReadPointFileInMetres(clouds[farthest->index]));
  return GathersAbout(file, farthest->header.T_session_body->translation());
}

}  // namespace

bool IsCloudFolder(const Folder& folder) {
  return FindScanFolder(folder) || !CloudsIn(folder).empty();
}

Result<Recording> OpenCloudFolder(const Folder& folder, const ReadOptions& /*options*/) {
  REVISIT_ASSIGN(const Folder scan_folder,
                 Folder::List(FindScanFolder(folder).value_or(folder.path())));
  const std::vector<std::filesystem::path> clouds = CloudsIn(scan_folder);
  if (clouds.empty()) return InvalidArgument(scan_folder.path().string() + ": no scans are here");

  Recording recording{.layout = folder.Find({"velodyne"}) ? "kitti" : "clouds"};
  REVISIT_ASSIGN(const std::vector<PosedScan> scans, FindCloudPoses(folder, clouds, recording));
  if (scans.empty() && clouds.size() == 1) return OpenLoneCloud(clouds[0]);
  if (scans.empty()) {
    return InvalidArgument(fmt::format(
        "{}: its {} scans have no poses. Add poses.txt, with a TUM or KITTI row for each scan",
        folder.path().string(), clouds.size()));
  }
  const auto at_origin = [](const PosedScan& scan) {
    return scan.header.T_session_body->matrix().isIdentity();
  };
  if (scans.size() > 1 && std::ranges::all_of(scans, at_origin)) {
    recording.warnings.emplace_back(
        "every pose is the identity, which is right only for a fixed sensor. If the points are in "
        "the world's frame, "
        "give the sensor's real poses, or merge the scans into one file");
  }
  REVISIT_ASSIGN(const bool in_world_frame, AreInWorldFrame(clouds, scans));
  recording.assumptions.emplace_back(
      in_world_frame ? "the points are in the world's frame, since they gather about their poses"
                     : "the points are in the sensor's frame");

  const auto source = std::make_shared<CloudFileSource>(clouds, scans, in_world_frame);
  recording.scans = source;
  recording.skipped_points = [source] { return source->SkippedPoints(); };
  return recording;
}

}  // namespace revisit::formats
