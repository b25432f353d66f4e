#include "algorithms/layers/tsdf/segmentation.h"

#include <tbb/parallel_for.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numbers>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/layers/tsdf/regions.h"

namespace revisit::tsdf {
namespace {

// Shares of a voxel's scans that ended there: enough for a measured surface, and few enough to be
// strays or a passer-by, at a vertex and beside it.
constexpr float kMeasuredShare = 0.35f;
constexpr float kStrayShare = 0.15f;
constexpr float kStrayShareBeside = 0.3f;

// An object needs this many clear vertices, and this share of its own.
constexpr float kClearVertices = 16;
constexpr float kClearShare = 0.2f;

// A static distance below this is noise: with check_surfaces pose error, and else rounding.
constexpr float kPoseErrorVoxels = 1;
constexpr float kRoundingVoxels = 0.01f;

enum class VertexLabel : uint8_t {
  kStatic,
  kDynamic,
  kClear,  // Dynamic, and the static reconstruction has no hint of a surface near it.
};

bool IsClearAround(const Volume& lasting, const Eigen::Vector3i& voxel) {
  bool clear = true;
  ForEachCell(voxel.array() - 1, voxel.array() + 1, [&](const Eigen::Vector3i& near) {
    const Voxel there = lasting.Get(near);
    clear &= there.distance >= 0 && there.ended <= kStrayShareBeside * UINT8_MAX;
  });
  return clear;
}

// The session's own distance is 0 at a vertex, so equation 10 asks whether the static one is
// greater.
VertexLabel LabelVertex(const Mesh& mesh, uint32_t vertex, const Volume& lasting,
                        const Labels& clusters, const TsdfOptions& options) {
  const Eigen::Vector3f& point_m = mesh.points_m[vertex];
  if (!clusters.Get(clusters.VoxelAt(point_m))) return VertexLabel::kStatic;
  const std::optional<Reading> there = ReadAt(lasting, point_m);
  if (!there) return VertexLabel::kDynamic;
  const float distance_voxels = there->distance * options.truncation;
  if (distance_voxels <= (options.check_surfaces ? kPoseErrorVoxels : kRoundingVoxels))
    return VertexLabel::kStatic;
  if (options.check_surfaces && !IsMeasured(mesh.voxels[vertex])) return VertexLabel::kStatic;
  const bool clear = distance_voxels > options.threshold && there->ended <= kStrayShare &&
                     IsClearAround(lasting, lasting.VoxelAt(point_m));
  return clear ? VertexLabel::kClear : VertexLabel::kDynamic;
}

// The dynamic faces, and all faces of the regions that have enough of those.
Indices GrowDynamicFaces(const Mesh& mesh, const std::vector<VertexLabel>& labels,
                         const TsdfOptions& options) {
  const auto is_dynamic = [&](uint32_t face) {
    const auto is_static = [&](uint32_t vertex) { return labels[vertex] == VertexLabel::kStatic; };
    return std::ranges::count_if(mesh.faces[face], is_static) <= 1;
  };
  Indices faces;
  for (const Indices& region :
       GrowRegions(mesh, options.region_angle_deg * std::numbers::pi / 180)) {
    const bool whole =
        std::ranges::count_if(region, is_dynamic) > options.region_share * region.size();
    for (const uint32_t face : region) {
      if (whole || is_dynamic(face)) faces.push_back(face);
    }
  }
  return faces;
}

std::vector<Indices> ConnectedVertices(const Mesh& mesh, const Indices& faces, float link_m,
                                       bool measured_only) {
  Indices vertices;
  for (const uint32_t face : faces) {
    for (const uint32_t vertex : mesh.faces[face]) {
      if (!measured_only || IsMeasured(mesh.voxels[vertex])) vertices.push_back(vertex);
    }
  }
  std::ranges::sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());

  DisjointSets sets(vertices.size());
  for (const uint32_t face : faces) {
    std::optional<uint32_t> first;
    for (const uint32_t vertex : mesh.faces[face]) {
      const auto place = std::ranges::lower_bound(vertices, vertex);
      if (place == vertices.end() || *place != vertex) continue;
      if (!first) first = place - vertices.begin();
      sets.Join(*first, place - vertices.begin());
    }
  }
  if (link_m > 0) {
    for (const Indices& near : ClusterPoints(Select(mesh.points_m, vertices), link_m)) {
      for (const uint32_t member : near) sets.Join(near.front(), member);
    }
  }
  std::vector<Indices> components = sets.Sets();
  for (Indices& component : components) component = Select(vertices, component);
  return components;
}

// The least singular value of the points over the greatest.
float Thickness(const std::vector<Eigen::Vector3f>& points_m) {
  Moments moments;
  for (const Eigen::Vector3f& point_m : points_m) moments.Add(point_m - points_m.front(), 1);
  const Eigen::Vector3f variances = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f>()
                                        .computeDirect(moments.Covariance())
                                        .eigenvalues();
  return std::sqrt(std::max(variances[0], 0.0f) / variances[2]);
}

}  // namespace

bool IsMeasured(const Voxel& at_vertex) { return at_vertex.ended >= kMeasuredShare * UINT8_MAX; }

std::vector<Segment> SegmentObjects(const Mesh& mesh, const Volume& lasting, const Labels& clusters,
                                    const TsdfOptions& options) {
  std::vector<VertexLabel> labels(mesh.points_m.size());
  tbb::parallel_for(size_t{0}, labels.size(), [&](size_t vertex) {
    labels[vertex] = LabelVertex(mesh, vertex, lasting, clusters, options);
  });

  std::vector<Segment> objects;
  for (Indices& vertices :
       ConnectedVertices(mesh, GrowDynamicFaces(mesh, labels, options),
                         options.link * lasting.voxel_m(), options.check_surfaces)) {
    if (std::ssize(vertices) < options.min_vertices) continue;
    if (Thickness(Select(mesh.points_m, vertices)) < options.min_thickness) continue;
    const float clear = std::ranges::count(Select(labels, vertices), VertexLabel::kClear);
    const float needed = std::max(kClearVertices, kClearShare * vertices.size());
    if (options.check_surfaces && clear < needed) continue;
    objects.push_back(
        {std::move(vertices), std::clamp(clear / (clear + needed / 2), 0.05f, 0.99f)});
  }
  return objects;
}

}  // namespace revisit::tsdf
