#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "client/formats/layouts/layouts.h"
#include "client/formats/points/point_file.h"
#include "client/formats/poses/cloud_poses.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

class CloudFileSource : public ScanSource {
 public:
  CloudFileSource(const std::vector<std::filesystem::path>& clouds,
                  const std::vector<PosedScan>& scans, Sensor sensor, bool in_world_frame)
      : sensors_{std::move(sensor)}, in_world_frame_(in_world_frame), skipped_(scans.size()) {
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
  std::vector<Sensor> sensors_;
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

Result<std::shared_ptr<CloudFileSource>> SweepsOfFiles(
    const std::vector<std::filesystem::path>& clouds, std::vector<PosedScan> scans,
    const ReadOptions& options, Recording& notes) {
  for (PosedScan& scan : scans)
    scan.header.T_session_body = options.SensorPose(*scan.header.T_session_body);
  REVISIT_ASSIGN(const bool in_world_frame, options.points_in_world
                                                ? Result<bool>(*options.points_in_world)
                                                : AreInWorldFrame(clouds, scans));
  if (!options.points_in_world) {
    notes.assumptions.emplace_back(
        in_world_frame ? "the points are in the world's frame, since they gather about their poses"
                       : "the points are in the sensor's frame");
  }
  return std::make_shared<CloudFileSource>(
      clouds, scans, Sensor{.name = "lidar", .kind = SensorKind::kLidar}, in_world_frame);
}

// All the files share an origin near their points, so that map coordinates stay exact.
Result<std::shared_ptr<CloudFileSource>> SurveyOfFiles(
    const std::vector<std::filesystem::path>& clouds, Recording& notes) {
  REVISIT_ASSIGN(const PointFile first, ReadPointFileInMetres(clouds.front()));
  const auto point =
      std::ranges::find_if(first.points, [](const Eigen::Vector3d& one) { return !one.isZero(0); });
  std::vector<PosedScan> scans = FixedPoses({clouds.size()});
  for (PosedScan& scan : scans) {
    if (point != first.points.end())
      scan.header.T_session_body->translation() = point->array().round();
  }
  notes.assumptions.emplace_back(
      "the scans have no viewpoints, so they are a survey: it shows surfaces, but not free space");
  return std::make_shared<CloudFileSource>(
      clouds, scans, Sensor{.name = "survey", .kind = SensorKind::kSurvey}, true);
}

}  // namespace

bool IsCloudFolder(const Folder& folder) {
  return FindScanFolder(folder) || !CloudsIn(folder).empty();
}

Result<Recording> OpenCloudFolder(const Folder& folder, const ReadOptions& options) {
  REVISIT_ASSIGN(const Folder scan_folder,
                 Folder::List(FindScanFolder(folder).value_or(folder.path())));
  std::vector<std::filesystem::path> clouds = CloudsIn(scan_folder);
  if (options.poses) std::erase(clouds, *options.poses);
  if (clouds.empty()) return InvalidArgument(scan_folder.path().string() + ": no scans are here");

  Recording recording{.layout = folder.Find({"velodyne"}) ? "kitti" : "clouds"};
  REVISIT_ASSIGN(std::vector<PosedScan> scans, FindCloudPoses(folder, clouds, options, recording));
  if (scans.empty() && clouds.size() == 1) return OpenLoneCloud(clouds[0], options);
  const bool unmoved = std::ranges::all_of(scans, [](const PosedScan& scan) {
    return scan.header.T_session_body->matrix().isIdentity();
  });
  std::shared_ptr<CloudFileSource> source;
  if (unmoved && options.points_in_world == true) {
    REVISIT_ASSIGN(source, SurveyOfFiles(clouds, recording));
  } else if (scans.empty()) {
    return InvalidArgument(fmt::format(
        "{}: its {} scans have no poses. Add poses.txt, with a TUM or KITTI row for each scan, or "
        "give --poses. If they need none, say --points-frame world or --fixed-sensor",
        folder.path().string(), clouds.size()));
  } else {
    if (unmoved && scans.size() > 1 && !options.fixed_sensor) {
      recording.warnings.emplace_back(
          "every pose is the identity, which is right only for a fixed sensor. If the points are "
          "in the world's frame, give the sensor's real poses, or add --points-frame world");
    }
    REVISIT_ASSIGN(source, SweepsOfFiles(clouds, std::move(scans), options, recording));
  }
  recording.scans = source;
  recording.skipped_points = [source] { return source->SkippedPoints(); };
  return recording;
}

}  // namespace revisit::formats
