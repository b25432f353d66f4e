#include <fmt/format.h>

#include <algorithm>

#include "client/formats/layouts/cloud_files.h"
#include "client/formats/layouts/cloud_scans.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/layouts/ptx_layout.h"
#include "client/formats/points/point_file.h"
#include "client/formats/poses/cloud_poses.h"
#include "client/formats/poses/pose_files.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// The scan that is farthest from the origin tells best which frame the points are in.
Result<bool> AreInWorldFrame(const std::vector<std::filesystem::path>& clouds,
                             const std::vector<PosedScan>& scans) {
  const auto farthest = std::ranges::max_element(scans, {}, [](const PosedScan& scan) {
    return scan.header.T_session_body->translation().norm();
  });
  REVISIT_ASSIGN(const PointFile file, ReadPointFileInMetres(clouds[farthest->index]));
  return GathersAbout(file, farthest->header.T_session_body->translation());
}

Status AddPosedFiles(const CloudFiles& files, std::vector<PosedScan> scans,
                     const ReadOptions& options, Recording& recording) {
  for (PosedScan& scan : scans)
    scan.header.T_session_body = options.SensorPose(*scan.header.T_session_body);
  REVISIT_ASSIGN(const bool in_world_frame, options.points_in_world
                                                ? Result<bool>(*options.points_in_world)
                                                : AreInWorldFrame(files.clouds.paths, scans));
  if (!options.points_in_world) {
    recording.assumptions.emplace_back(
        in_world_frame ? "the points are in the world's frame, since they gather about their poses"
                       : "the points are in the sensor's frame");
  }
  if (files.are_submaps) {
    recording.assumptions.emplace_back(
        "each submap merges scans from several places, so they are a survey: it shows surfaces, "
        "but not free space. To have that too, give the bag, with traj_lidar.txt as --poses");
  }
  return AddCloudScans(files.clouds.paths, scans,
                       files.are_submaps ? SensorKind::kSurvey : SensorKind::kLidar, in_world_frame,
                       recording);
}

// All the files share an origin near their points, so that map coordinates stay exact.
Status AddSurveyFiles(const std::vector<std::filesystem::path>& clouds, Recording& recording) {
  REVISIT_ASSIGN(const PointFile first, ReadPointFileInMetres(clouds.front()));
  const auto point =
      std::ranges::find_if(first.points, [](const Eigen::Vector3d& one) { return !one.isZero(0); });
  std::vector<PosedScan> scans = FixedPoses({clouds.size()});
  for (PosedScan& scan : scans) {
    if (point != first.points.end())
      scan.header.T_session_body->translation() = point->array().round();
  }
  recording.assumptions.emplace_back(
      "the scans have no viewpoints, so they are a survey: it shows surfaces, but not free space");
  return AddCloudScans(clouds, scans, SensorKind::kSurvey, /*in_world_frame=*/true, recording);
}

Result<Recording> OpenClouds(const Folder& folder, const CloudFiles& files,
                             const ReadOptions& options) {
  const std::vector<std::filesystem::path>& clouds = files.clouds.paths;
  if (Lower(clouds[0].extension().string()) == ".ptx" && options.points_in_world != true)
    return clouds.size() == 1 ? OpenLoneCloud(clouds[0], options) : OpenPtxFiles(clouds, options);
  Recording recording{.layout = files.layout};
  REVISIT_ASSIGN(const ScanLabels labels, LabelScans(folder, files.clouds.names));
  const bool own_poses = !files.own_poses.paths.empty() && !options.poses && !options.fixed_sensor;
  REVISIT_ASSIGN(std::vector<PosedScan> scans,
                 own_poses ? ReadOwnPoses(files.own_poses.Named(files.clouds.names), files.pose_key,
                                          labels, recording)
                           : FindCloudPoses(folder, clouds, labels, options, recording));
  if (scans.empty() && clouds.size() == 1) return OpenLoneCloud(clouds[0], options);
  const bool unmoved = std::ranges::all_of(scans, [](const PosedScan& scan) {
    return scan.header.T_session_body->matrix().isIdentity();
  });
  if (unmoved && options.points_in_world == true) {
    REVISIT_TRY(AddSurveyFiles(clouds, recording));
    return recording;
  }
  if (scans.empty()) {
    return InvalidArgument(fmt::format(
        "{}: its {} scans have no poses. Add poses.txt, with a TUM or KITTI row for each scan, or "
        "give --poses. If they need none, say --points-frame world or --fixed-sensor",
        folder.path().string(), clouds.size()));
  }
  if (unmoved && scans.size() > 1 && !options.fixed_sensor) {
    recording.warnings.emplace_back(
        "every pose is the identity, which is right only for a fixed sensor. If the points are "
        "in the world's frame, give the sensor's real poses, or add --points-frame world");
  }
  REVISIT_TRY(AddPosedFiles(files, std::move(scans), options, recording));
  return recording;
}

}  // namespace

bool IsCloudFolder(const Folder& folder) {
  return FindScanFolder(folder) || !FindCloudFiles(folder).clouds.paths.empty();
}

Result<Recording> OpenCloudFolder(const Folder& folder, const ReadOptions& options) {
  const CloudFiles files = FindCloudFiles(folder, options.poses);
  if (files.clouds.paths.empty()) {
    return InvalidArgument(FindScanFolder(folder).value_or(folder.path()).string() +
                           ": no scans are here");
  }
  const auto open = [&](const ReadOptions& chosen) { return OpenClouds(folder, files, chosen); };
  // A map that stands alone is in the world's frame, whatever trajectory lies beside it.
  REVISIT_ASSIGN(Recording recording, files.is_map ? OpenLoneCloud(files.clouds.paths[0], options)
                                      : files.own_poses.paths.empty()
                                          ? OpenWithBestPoses(folder, options, open)
                                          : open(options));
  if (!files.left_out.empty()) {
    recording.assumptions.push_back(fmt::format(
        "{} read, and not {}",
        files.clouds.paths.size() == 1 ? files.clouds.paths[0].filename().string() + " alone is"
                                       : "the series of scans is",
        fmt::join(files.left_out, ", ")));
  }
  return recording;
}

}  // namespace revisit::formats
