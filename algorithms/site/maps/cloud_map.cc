#include "algorithms/site/maps/cloud_map.h"

#include <deque>
#include <numeric>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/voxel_grid.h"

namespace revisit {
namespace {

constexpr float kSamplesAcrossNode = 96;

struct OctreeNode {
  Eigen::Vector3f corner_m;
  float side_m = 0;
  Indices points;
};

// Takes the node's own points out of it, in ascending order.
Indices TakeSample(const KnownSurface& known, OctreeNode& node) {
  if (node.points.size() <= MapTile::kMaxPoints) return std::exchange(node.points, {});
  VoxelIndex voxels;
  Indices sample;
  for (const uint32_t point : node.points) {
    const Eigen::Vector3f offset_m = known.points[point].at_m() - node.corner_m;
    if (voxels.Add(VoxelOf(offset_m, kSamplesAcrossNode / node.side_m)) == sample.size()) {
      sample.push_back(point);
    }
  }
  sample = EvenSample(sample, MapTile::kMaxPoints);
  Indices rest;
  std::ranges::set_difference(node.points, sample, std::back_inserter(rest));
  node.points = std::move(rest);
  return sample;
}

void QueueChildren(const KnownSurface& known, const OctreeNode& node,
                   std::deque<OctreeNode>& queue) {
  const float half_m = node.side_m / 2;
  std::array<Indices, 8> parts;
  for (const uint32_t point : node.points) {
    const Eigen::Array3i upper =
        ((known.points[point].at_m() - node.corner_m).array() >= half_m).cast<int>();
    parts[upper.x() + 2 * upper.y() + 4 * upper.z()].push_back(point);
  }
  for (int i = 0; i < 8; ++i) {
    const Eigen::Vector3f shift_m =
        half_m * Eigen::Vector3i(i & 1, i >> 1 & 1, i >> 2).cast<float>();
    if (!parts[i].empty()) queue.push_back({node.corner_m + shift_m, half_m, std::move(parts[i])});
  }
}

void AppendTile(const KnownSurface& known, const Indices& points, float spacing_m, bool coloured,
                std::span<const DatedSession> sessions, SiteMap& map) {
  constexpr Rgb kNoColour = {160, 160, 160};
  MapTile& tile =
      map.tiles.emplace_back(MapTile{.spacing_m = spacing_m, .point_count = points.size()});
  std::vector<float>& firsts = map.geometry.values["first_session"];
  std::vector<float>& lasts = map.geometry.values["last_session"];
  std::vector<float>& ages_s = map.geometry.values["age_s"];
  for (const uint32_t index : points) {
    const KnownPoint& point = known.points[index];
    tile.box_m.extend(
        map.geometry.points_m.emplace_back(known.origin_m + point.at_m().cast<double>()));
    if (coloured) map.geometry.colours.push_back(point.colour == Rgb{} ? kNoColour : point.colour);
    firsts.push_back(static_cast<float>(point.first_session));
    lasts.push_back(static_cast<float>(point.last_session));
    ages_s.push_back(static_cast<float>(1e-9 * sessions.back().time_ns -
                                        1e-9 * sessions[point.last_session].time_ns));
  }
}

}  // namespace

Status FillCloudMap(const KnownSurface& known, std::span<const DatedSession> sessions, SiteMap& map,
                    const Progress& progress) {
  map.voxel_m = known.finest_cell_m;
  if (known.points.empty()) return {};
  Eigen::AlignedBox3f bounds_m;
  for (const KnownPoint& point : known.points) bounds_m.extend(point.at_m());
  const bool coloured = std::ranges::any_of(
      known.points, [](const KnownPoint& point) { return point.colour != Rgb{}; });
  map.geometry.points_m.reserve(known.points.size());

  std::deque<OctreeNode> queue = {{bounds_m.min(),
                                   bounds_m.sizes().maxCoeff() + known.finest_cell_m,
                                   Indices(known.points.size())}};
  std::iota(queue.front().points.begin(), queue.front().points.end(), 0);
  for (; !queue.empty(); queue.pop_front()) {
    REVISIT_TRY(progress.Check());
    OctreeNode& node = queue.front();
    const float spacing_m = std::max(node.side_m / kSamplesAcrossNode, known.finest_cell_m);
    AppendTile(known, TakeSample(known, node), spacing_m, coloured, sessions, map);
    QueueChildren(known, node, queue);
  }
  return {};
}

}  // namespace revisit
