#include "client/formats/layouts/cloud_files.h"

#include <algorithm>
#include <set>

#include "client/formats/layouts/layouts.h"
#include "client/formats/points/point_file.h"
#include "client/formats/poses/pose_files.h"
#include "client/formats/text/keyed_numbers.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

using Paths = std::vector<std::filesystem::path>;

// SLAM systems that save each scan in a folder of its own, with its pose after a key.
struct KeyframeLayout {
  std::string_view name, cloud, pose, pose_key;
};

constexpr KeyframeLayout kKeyframeLayouts[] = {
    {"glim", "*/points_compact.bin", "*/data.txt", "T_world_origin"},
    {"hdl-graph-slam", "*/cloud.pcd", "*/data", "estimate"},  // Also interactive_slam.
};
constexpr std::string_view kPosesBesideScans = "*.{odom,pose,pose.txt}";

bool MergesSeveralScans(const std::filesystem::path& pose_file) {
  const Result<std::string> text = ReadFile(pose_file);
  const auto frames = text.ok() ? NumbersAfterKey(*text, "num_frames") : std::vector<double>();
  return !frames.empty() && frames[0] > 1;
}

// The name without its digits and what parts them, which a series of scans shares.
std::string SeriesOf(const std::filesystem::path& path) {
  std::string series = Lower(path.stem().string());
  std::erase_if(series, [](char c) { return IsDigit(c) || c == '.' || c == '_' || c == '-'; });
  return series;
}

bool IsNumbered(const std::filesystem::path& path) {
  return std::ranges::any_of(path.stem().string(), IsDigit);
}

bool IsNamedAsMap(const std::filesystem::path& path) {
  const std::string series = SeriesOf(path);
  return std::ranges::any_of(
      std::array{"map", "merged", "global", "trajectory", "transformations"},
      [&](const char* word) { return series.find(word) != std::string::npos; });
}

// The largest group of files that have the same key. Of two as large, the one with the lesser key.
template <typename Key>
Paths LargestGroup(const Paths& files, Key key) {
  std::map<decltype(key(files[0])), Paths> groups;
  for (const std::filesystem::path& file : files) groups[key(file)].push_back(file);
  if (groups.empty()) return {};
  return std::ranges::max_element(groups, {}, [](auto& group) { return group.second.size(); })
      ->second;
}

// So that a stray map.ply among scans is left out. Text counts only for want of other scans.
Paths OfCommonestFormat(Paths files) {
  const auto ending = [](const std::filesystem::path& file) {
    return Lower(file.extension().string());
  };
  const auto is_text = [&](const std::filesystem::path& file) { return ending(file) == ".txt"; };
  const bool has_others = std::ranges::count_if(files, std::not_fn(is_text)) > 1;
  std::erase_if(files,
                [&](auto& file) { return is_text(file) && (has_others || !IsNumbered(file)); });
  return LargestGroup(files, ending);
}

// Leaves out the maps, and whatever else stands outside a numbered series.
Paths ScansAmong(Paths files) {
  const Paths series =
      LargestGroup(files, [](auto& file) { return std::pair(IsNamedAsMap(file), SeriesOf(file)); });
  if (series.empty()) return files;
  const bool is_series = series.size() > 1 || !IsNamedAsMap(series[0]);
  for (const std::filesystem::path& file : files) {
    const std::string name = Lower(file.stem().string());  // LIO-SAM's, new and old.
    if (!is_series && (name == "globalmap" || name == "cloudglobal")) return {file};
  }
  if (!is_series) return files;
  std::erase_if(files, [&](const std::filesystem::path& file) {
    return SeriesOf(file) != SeriesOf(series[0]) &&
           (IsNamedAsMap(file) || (series.size() > 1 && !IsNumbered(file)));
  });
  return files;
}

}  // namespace

std::optional<std::filesystem::path> FindScanFolder(const Folder& folder) {
  return folder.Find(
      {"velodyne", "scans", "clouds", "pointclouds", "lidar", "pcd", "pcds", "ply", "points"});
}

CloudFiles FindCloudFiles(const Folder& folder,
                          const std::optional<std::filesystem::path>& not_a_scan) {
  for (const KeyframeLayout& layout : kKeyframeLayouts) {
    CloudFiles found{std::string(layout.name), MatchFiles(folder, layout.cloud)};
    if (found.clouds.paths.empty()) continue;
    found.own_poses = MatchFiles(folder, layout.pose);
    found.pose_key = layout.pose_key;
    found.are_submaps = std::ranges::any_of(found.own_poses.paths, MergesSeveralScans);
    if (!found.own_poses.paths.empty()) return found;
  }
  CloudFiles found{folder.Find({"velodyne"}) ? "kitti" : "clouds"};
  const auto below = FindScanFolder(folder);
  const Result<Folder> listed = below ? Folder::List(*below) : folder;
  if (!listed.ok()) return found;
  const Paths pose_files = FindPoseFiles(*listed);
  const std::set<std::filesystem::path> are_poses(pose_files.begin(), pose_files.end());
  Paths files = listed->entries();
  std::erase_if(files, [&](const std::filesystem::path& file) {
    return !IsPointFile(file) || file == not_a_scan || are_poses.contains(file);
  });
  files = OfCommonestFormat(std::move(files));
  const Paths& scans = found.clouds.paths = ScansAmong(files);
  for (const std::filesystem::path& file : files) {
    const size_t next = found.clouds.names.size();
    if (next < scans.size() && file == scans[next]) {
      found.clouds.names.push_back(Lower(file.stem().string()));
    } else {
      found.left_out.push_back(file.filename());
    }
  }
  found.is_map = scans.size() == 1 && IsNamedAsMap(scans[0]) && !found.left_out.empty();
  found.own_poses = MatchFiles(*listed, kPosesBesideScans);
  if (2 * found.own_poses.names.size() <= scans.size()) found.own_poses = {};
  return found;
}

}  // namespace revisit::formats
