#include "client/formats/recording.h"

#include <cmath>

#include "algorithms/alignment/checks/check_poses.h"
#include "client/formats/bags/bag_layout.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/text/files.h"
#include "client/formats/time_window.h"

namespace revisit::formats {
namespace {

struct FolderLayout {
  bool (*is_it)(const Folder&);
  Result<Recording> (*open)(const Folder&, const ReadOptions&);
};

constexpr FolderLayout kFolderLayouts[] = {{IsTumFolder, OpenTumFolder},
                                           {IsFrameFolder, OpenFrameFolder},
                                           {IsEurocFolder, OpenEurocFolder},
                                           {IsCloudFolder, OpenCloudFolder}};

Result<Recording> OpenFolder(const std::filesystem::path& path, const ReadOptions& options) {
  REVISIT_ASSIGN(const Folder folder, Folder::List(path));
  // 3RScan keeps the frames one level down, beside meshes that are no scans.
  if (const auto sequence = folder.Find({"sequence"})) {
    const Result<Folder> frames = Folder::List(*sequence);
    if (frames.ok() && IsFrameFolder(*frames)) return OpenFrameFolder(*frames, options);
  }
  for (const FolderLayout& layout : kFolderLayouts) {
    if (layout.is_it(folder)) return layout.open(folder, options);
  }
  return InvalidArgument(
      path.string() +
      ": no scans are here. A session's folder holds depth.txt (TUM RGB-D), frame-N.depth.png "
      "(7-Scenes), depth/, mav0/ (EuRoC), velodyne/ (KITTI), ROS bags, or point files beside a "
      "pose file");
}

Result<Recording> OpenLayout(const std::filesystem::path& path, const ReadOptions& options,
                             const std::shared_ptr<const BagIndex>& bag) {
  std::error_code error;
  if (!bag)
    return std::filesystem::is_directory(path, error) ? OpenFolder(path, options)
                                                      : OpenLoneCloud(path, options);
  Result<Recording> recording = OpenBag(bag, options);
  REVISIT_TRY(recording.status().Within(path.string()));
  return recording;
}

// A relative path is first looked for in the recording, so that one flag serves both of a diff's.
ReadOptions WithOwnPoses(ReadOptions options, const std::filesystem::path& path) {
  std::error_code error;
  if (options.poses && std::filesystem::exists(path / *options.poses, error))
    options.poses = path / *options.poses;
  return options;
}

void WarnOfUnusedOptions(const ReadOptions& options, Recording& recording) {
  const auto warn_if = [&](bool is_unused, const char* text) {
    if (is_unused) recording.warnings.emplace_back(text);
  };
  const bool has_images = !recording.rigs.empty();
  const bool is_lone = recording.layout == "cloud";
  warn_if(options.depth_units_per_m && !has_images,
          "the depth scale was not used: there are no depth images");
  warn_if(options.camera && !has_images, "--intrinsics was not used: there are no images");
  warn_if(options.points_in_world && has_images,
          "--points-frame was not used: images are in their camera's frame");
  warn_if(is_lone && (options.poses || options.T_body_sensor || options.invert_poses),
          "the flags about poses were not used: a lone file has at most its VIEWPOINT");
  warn_if(recording.layout != "bag" &&
              (!options.topics.empty() || options.pose_topic || options.world_frame),
          "the flags about topics and frames were not used: this is not a bag");
  warn_if(recording.layout != "bag" && options.deskew,
          "--deskew was not used: only a bag has the times of points");
}

}  // namespace

Result<std::shared_ptr<const BagIndex>> IndexBagAt(const std::filesystem::path& path) {
  std::error_code error;
  if (std::filesystem::status(path, error).type() == std::filesystem::file_type::not_found) {
    return NotFound(path.string() + ": there is no such file or folder");
  }
  const std::vector<std::filesystem::path> files = BagFilesAt(path);
  if (files.empty()) return std::shared_ptr<const BagIndex>();
  // A folder of scans may still hold the bag that they were taken from.
  if (const Result<Folder> folder = Folder::List(path);
      folder.ok() &&
      (IsTumFolder(*folder) || (IsFrameFolder(*folder) && !folder->Find({"depth"})) ||
       IsEurocFolder(*folder) || folder->Find({"velodyne"}))) {
    return std::shared_ptr<const BagIndex>();
  }
  return BagIndex::Build(files);
}

Result<Recording> OpenRecording(const std::filesystem::path& path, const ReadOptions& options) {
  REVISIT_ASSIGN(const auto bag, IndexBagAt(path));
  return OpenRecording(path, options, bag);
}

Result<Recording> OpenRecording(const std::filesystem::path& path, const ReadOptions& options,
                                const std::shared_ptr<const BagIndex>& bag) {
  if (const auto scale = options.depth_units_per_m;
      scale && !(std::isfinite(*scale) && *scale > 0)) {
    return InvalidArgument("the depth scale must be a positive number of units per metre");
  }
  REVISIT_ASSIGN(Recording recording, OpenLayout(path, WithOwnPoses(options, path), bag));
  REVISIT_TRY(ValidateSensor(recording.scans->sensors().front()).Within(path.string()));
  REVISIT_TRY(KeepTimeWindow(options, recording).Within(path.string()));
  WarnOfUnusedOptions(options, recording);
  recording.as_recorded = recording.scans;
  recording.scans = AsPinholeScans(recording.as_recorded, recording.rigs);
  return recording;
}

Status CheckPoses(const ReadOptions& options, Recording& recording) {
  if (options.trust_poses || options.fixed_sensor) return {};
  Status checked = checks::CheckPoses(*recording.scans, options.pose_reading(), recording.warnings);
  if (checked.code() != StatusCode::kFailedPrecondition) return checked;
  return InvalidArgument(checked.message() + ". If the poses are right, add --trust-poses");
}

}  // namespace revisit::formats
