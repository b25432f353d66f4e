#include <fmt/format.h>

#include <algorithm>

#include "client/formats/layouts/depth_recording.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/poses/match_poses.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/image_list.h"

namespace revisit::formats {
namespace {

// One frame at 30 Hz: a Kinect's two cameras are not triggered together.
constexpr int64_t kMaxColourLagNs = 34'000'000;

}  // namespace

bool IsTumFolder(const Folder& folder) { return folder.Find({"depth.txt"}).has_value(); }

Result<Recording> OpenTumFolder(const Folder& folder, const ReadOptions& options) {
  const std::filesystem::path depth_list = *folder.Find({"depth.txt"});
  REVISIT_ASSIGN(const auto depths, ParseFile(depth_list, ParseImageList));
  if (depths.empty()) return InvalidArgument(depth_list.string() + ": it lists no images");
  std::vector<ListedImage> colours;
  if (const auto colour_list = folder.Find({"rgb.txt"})) {
    REVISIT_ASSIGN(colours, ParseFile(*colour_list, ParseImageList));
  }

  DepthLayout layout{.notes = {.layout = "tum"},
                     .depth_units_per_m = kTumDepthUnitsPerM,
                     .usual_camera = {640, 480, 525, 525, 319.5, 239.5}};
  const auto pose_file = options.poses ? options.poses : FindPoseFile(folder);
  if (!pose_file && !options.fixed_sensor) {
    return InvalidArgument(folder.path().string() +
                           ": there are no poses. Add groundtruth.txt, or give --poses");
  }
  std::vector<int64_t> times_ns;
  for (const ListedImage& depth : depths) times_ns.push_back(depth.time_ns);
  const ScanLabels labels{depths.size(), times_ns};
  REVISIT_ASSIGN(const auto scans, options.fixed_sensor
                                       ? FixedPoses(labels)
                                       : MatchPoses(*pose_file, labels, options, layout.notes));

  for (const auto& [index, header] : scans) {
    DepthFrameFiles frame{header, folder.path() / depths[index].name};
    if (const ListedImage* colour = NearestImage(colours, header.time_ns, kMaxColourLagNs)) {
      frame.colour = folder.path() / colour->name;
    }
    layout.frames.push_back(std::move(frame));
  }
  const auto plain =
      std::ranges::count_if(layout.frames, [](auto& frame) { return !frame.colour; });
  if (plain > 0 && !colours.empty()) {
    layout.notes.warnings.push_back(fmt::format(
        "{} of {} depth images have no colour image of the same time", plain, scans.size()));
  }
  return OpenDepthFrames(std::move(layout), folder, options);
}

}  // namespace revisit::formats
