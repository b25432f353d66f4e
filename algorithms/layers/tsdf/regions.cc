#include "algorithms/layers/tsdf/regions.h"

#include <cmath>
#include <numeric>

namespace revisit::tsdf {
namespace {

constexpr uint32_t kNoRegion = UINT32_MAX;
constexpr size_t kSmallRegionFaces = 12;

// Faces are neighbours if they share a vertex.
class FaceNeighbours {
 public:
  explicit FaceNeighbours(const Mesh& mesh)
      : mesh_(mesh), firsts_(mesh.points_m.size() + 1), faces_(3 * mesh.faces.size()) {
    for (const Face& face : mesh.faces) {
      for (const uint32_t vertex : face) ++firsts_[vertex];
    }
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    for (uint32_t face = 0; face < mesh.faces.size(); ++face) {
      for (const uint32_t vertex : mesh.faces[face]) faces_[--firsts_[vertex]] = face;
    }
  }

  template <typename Visitor>
  void ForEachOf(uint32_t face, Visitor visit) const {
    for (const uint32_t vertex : mesh_.faces[face]) {
      for (uint32_t i = firsts_[vertex]; i < firsts_[vertex + 1]; ++i) visit(faces_[i]);
    }
  }

 private:
  const Mesh& mesh_;
  Indices firsts_;  // Where each vertex's faces start.
  Indices faces_;
};

struct Region {
  Indices faces;
  Eigen::Vector3f area = Eigen::Vector3f::Zero();
};

void MergeSmallRegions(const FaceNeighbours& neighbours, float min_cosine, Indices& region_of,
                       std::vector<Region>& regions) {
  for (Region& small : regions) {
    if (small.faces.size() >= kSmallRegionFaces) continue;
    const Eigen::Vector3f normal = small.area.normalized();
    uint32_t best = kNoRegion;
    float best_cosine = min_cosine;
    for (const uint32_t face : small.faces) {
      neighbours.ForEachOf(face, [&](uint32_t other) {
        const Region& beside = regions[region_of[other]];
        if (&beside == &small || region_of[other] == best) return;
        const float cosine = normal.dot(beside.area.normalized());
        if (cosine <= best_cosine) return;
        best = region_of[other];
        best_cosine = cosine;
      });
    }
    if (best == kNoRegion) continue;
    for (const uint32_t face : small.faces) {
      region_of[face] = best;
      regions[best].faces.push_back(face);
    }
    regions[best].area += small.area;
    small = {};
  }
}

}  // namespace

std::vector<Indices> GrowRegions(const Mesh& mesh, float max_angle_rad) {
  const FaceNeighbours neighbours(mesh);
  std::vector<Eigen::Vector3f> normals;
  normals.reserve(mesh.faces.size());
  for (const Face& face : mesh.faces) normals.push_back(mesh.AreaOf(face).normalized());

  const float min_cosine = std::cos(max_angle_rad);
  Indices region_of(mesh.faces.size(), kNoRegion);
  std::vector<Region> regions;
  for (uint32_t seed = 0; seed < mesh.faces.size(); ++seed) {
    if (region_of[seed] != kNoRegion) continue;
    region_of[seed] = regions.size();
    Region& region = regions.emplace_back(Region{{seed}});
    for (size_t next = 0; next < region.faces.size(); ++next) {
      region.area += mesh.AreaOf(mesh.faces[region.faces[next]]);
      const Eigen::Vector3f mean = region.area.normalized();
      neighbours.ForEachOf(region.faces[next], [&](uint32_t face) {
        if (region_of[face] != kNoRegion || normals[face].dot(mean) < min_cosine) return;
        region_of[face] = region_of[seed];
        region.faces.push_back(face);
      });
    }
  }
  MergeSmallRegions(neighbours, std::cos(2 * max_angle_rad), region_of, regions);

  std::vector<Indices> kept;
  for (Region& region : regions) {
    if (!region.faces.empty()) kept.push_back(std::move(region.faces));
  }
  return kept;
}

}  // namespace revisit::tsdf
