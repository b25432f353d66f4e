

#include <algorithm>

#include "client/formats/layouts/depth_recording.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/poses/match_poses.h"
#include "client/formats/poses/pose_files.h"
#include "client/formats/text/image_list.h"

namespace revisit::formats {
namespace {

Result<Recording> OpenListedImages(const Folder& folder, const ReadOptions& options) {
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
  if (!options.poses && !options.fixed_sensor) {
    return InvalidArgument(folder.path().string() +
                           ": there are no poses. Add groundtruth.txt, or give --poses");
  }
  std::vector<int64_t> times_ns;
  for (const ListedImage& depth : depths) times_ns.push_back(depth.time_ns);
  const ScanLabels labels{depths.size(), times_ns};
  REVISIT_ASSIGN(const auto scans, options.fixed_sensor
                                       ? FixedPoses(labels)
                                       : MatchPoses(*options.poses, labels, options, layout.notes));

  std::erase_if(colours,
                [&](const ListedImage& image) { return !Exists(folder.path() / image.name); });
  std::string absent;
  for (const auto& [index, header] : scans) {
    DepthFrameFiles frame{header, folder.path() / depths[index].name};
    if (!Exists(frame.depth)) {
      if (absent.empty()) absent = frame.depth;
      continue;
    }
    if (const ListedImage* colour = NearestImage(colours, header.time_ns, kMostColourLagNs)) {
      frame.colour = folder.path() / colour->name;
    }
    layout.frames.push_back(std::move(frame));
  }
  REVISIT_TRY(NoteLeftOut(scans.size() - layout.frames.size(), scans.size(),
                          "depth images are absent and left out, such as " + absent, layout.notes));
  layout.expects_colour = folder.Find({"rgb.txt"}).has_value();
  return OpenDepthFrames(std::move(layout), folder, options);
}

}  // namespace

bool IsTumFolder(const Folder& folder) { return folder.Find({"depth.txt"}).has_value(); }

Result<Recording> OpenTumFolder(const Folder& folder, const ReadOptions& options) {
  return OpenWithBestPoses(
      folder, options, [&](const ReadOptions& chosen) { return OpenListedImages(folder, chosen); });
}

}  // namespace revisit::formats
