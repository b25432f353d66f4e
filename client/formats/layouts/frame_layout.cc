// Folders with one depth image for each frame, which differ only in their names.

#include <algorithm>

#include "client/formats/layouts/depth_recording.h"
#include "client/formats/layouts/file_pattern.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/poses/match_poses.h"
#include "client/formats/poses/pose_files.h"
#include "client/formats/text/image_list.h"

namespace revisit::formats {
namespace {

struct FrameLayout {
  std::string_view name;
  std::string_view depth;  // The patterns are those of file_pattern.h.
  std::string_view colour;
  std::string_view pose;  // Empty if one file holds all the poses.
  double depth_units_per_m = 1000;
  PinholeCamera usual_camera;
};

constexpr FrameLayout kFrameLayouts[] = {
    {"7-scenes",
     "*.depth.png",
     "*.color.{png,jpg,jpeg}",
     "*.pose.txt",
     1000,
     {640, 480, 585, 585, 320, 240}},
    {"3rscan", "*.depth.pgm", "*.color.{jpg,png}", "*.pose.txt"},
    {"scannet", "depth/*.{png,pgm}", "{color,rgb}/*.{jpg,png}", "{pose,poses}/*.txt"},
    {"redwood",
     "depth/*.png",
     "{color,rgb,image}/*.{jpg,png}",
     "",
     1000,
     {640, 480, 525, 525, 319.5, 239.5}},
    {"replica",
     "results/depth*.png",
     "results/frame*.{jpg,png}",
     "",
     6553.5,
     {1200, 680, 600, 600, 599.5, 339.5}},
};

// Of two layouts with the same images, the pose files tell which it is.
const FrameLayout* FindFrameLayout(const Folder& folder) {
  const FrameLayout* found = nullptr;
  for (const FrameLayout& layout : kFrameLayouts) {
    if (MatchFiles(folder, layout.depth).names.empty()) continue;
    found = &layout;
    if (!MatchFiles(folder, layout.pose).names.empty()) break;
  }
  return found;
}

// By name, or else by the stamps in the names, or else in order if there are as many.
std::vector<std::optional<std::filesystem::path>> PairColour(const MatchedFiles& depths,
                                                             const MatchedFiles& colours) {
  auto paired = colours.Named(depths.names);
  const std::vector<int64_t> depth_ns = LabelsOfNames(depths.names).times_ns;
  const std::vector<int64_t> colour_ns = LabelsOfNames(colours.names).times_ns;
  std::vector<ListedImage> listed;
  for (size_t i = 0; i < colour_ns.size(); ++i) listed.push_back({colour_ns[i], colours.paths[i]});
  std::ranges::stable_sort(listed, {}, &ListedImage::time_ns);
  for (size_t i = 0; i < depth_ns.size(); ++i) {
    const ListedImage* nearest = NearestImage(listed, depth_ns[i], kMostColourLagNs);
    if (nearest != nullptr && !paired[i]) paired[i] = nearest->name;
  }
  const bool none_paired = std::ranges::none_of(paired, [](auto& one) { return one.has_value(); });
  if (none_paired && colours.paths.size() == paired.size())
    std::ranges::copy(colours.paths, paired.begin());
  return paired;
}

Result<Recording> OpenFrames(const FrameLayout& kind, const Folder& folder,
                             const ReadOptions& options) {
  constexpr int64_t kKinectPeriodNs = 33'333'333;
  DepthLayout layout{.notes = {.layout = std::string(kind.name)},
                     .depth_units_per_m = kind.depth_units_per_m,
                     .usual_camera = kind.usual_camera};
  const MatchedFiles depths = MatchFiles(folder, kind.depth);
  const MatchedFiles poses = MatchFiles(folder, kind.pose);
  ScanLabels labels = LabelsOfNames(depths.names);
  labels.period_ns = kKinectPeriodNs;
  if (labels.times_ns.empty())
    layout.notes.assumptions.emplace_back("frames are numbered at 30 a second");

  std::vector<PosedScan> scans;
  if (options.fixed_sensor) {
    for (size_t i = 0; i < labels.count; ++i)
      scans.push_back({i, {labels.TimeOf(i), 0, Eigen::Isometry3d::Identity()}});
  } else if (options.poses) {
    REVISIT_ASSIGN(scans, MatchPoses(*options.poses, labels, options, layout.notes));
  } else if (!poses.names.empty()) {
    REVISIT_ASSIGN(scans, ReadOwnPoses(poses.Named(depths.names), "", labels, layout.notes));
  } else {
    return InvalidArgument(folder.path().string() + ": its frames have no poses. Add " +
                           std::string(kind.pose.empty() ? "poses.txt" : kind.pose) +
                           ", or give --poses or --fixed-sensor");
  }
  const auto colours = PairColour(depths, MatchFiles(folder, kind.colour));
  for (const auto& [index, header] : scans)
    layout.frames.push_back({header, depths.paths[index], colours[index]});
  return OpenDepthFrames(std::move(layout), folder, options);
}

}  // namespace

bool IsFrameFolder(const Folder& folder) {
  // A lidar's data set may carry depth images too.
  return FindFrameLayout(folder) != nullptr && !(folder.Find({"depth"}) && FindScanFolder(folder));
}

Result<Recording> OpenFrameFolder(const Folder& folder, const ReadOptions& options) {
  const FrameLayout& kind = *FindFrameLayout(folder);
  const auto open = [&](const ReadOptions& chosen) { return OpenFrames(kind, folder, chosen); };
  return MatchFiles(folder, kind.pose).names.empty() ? OpenWithBestPoses(folder, options, open)
                                                     : open(options);
}

}  // namespace revisit::formats
