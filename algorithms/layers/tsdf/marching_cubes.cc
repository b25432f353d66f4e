#include "algorithms/layers/tsdf/marching_cubes.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "algorithms/layers/tsdf/cube_cases.h"

namespace revisit::tsdf {
namespace {

Eigen::Vector3i CubeCorner(int corner) { return {corner & 1, corner >> 1 & 1, corner >> 2}; }

// A cube that the surface passes through.
struct CutCube {
  uint16_t offset;  // Of its lowest corner in the block.
  uint8_t inside;
};

std::vector<CutCube> FindCutCubes(const Volume& volume, const Eigen::Vector3i& block) {
  constexpr int kSide = kBlockSide + 1;
  const std::vector<Voxel> voxels = volume.ReadCube(kBlockSide * block, kSide);
  std::vector<CutCube> cubes;
  if (std::ranges::none_of(voxels, [](const Voxel& voxel) { return voxel.distance < 0; }))
    return cubes;
  for (int offset = 0; offset < kBlockVoxels; ++offset) {
    const int first = (offset & 7) + kSide * ((offset >> 3 & 7) + kSide * (offset >> 6));
    bool observed = true;
    uint8_t inside = 0;
    for (int c = 0; c < 8 && observed; ++c) {
      const Voxel& voxel = voxels[first + (c & 1) + kSide * ((c >> 1 & 1) + kSide * (c >> 2))];
      observed = voxel.observed();
      inside |= (voxel.distance < 0) << c;
    }
    if (observed && inside != 0 && inside != 255) {
      cubes.push_back({static_cast<uint16_t>(offset), inside});
    }
  }
  return cubes;
}

// `edge` is the sum of the two voxels that it joins.
void PlaceVertex(const Volume& volume, const Eigen::Vector3i& edge, Eigen::Vector3f& point_m,
                 Voxel& values) {
  const Eigen::Vector3i low(edge.x() >> 1, edge.y() >> 1, edge.z() >> 1);
  Voxel a = volume.Get(low);
  Voxel b = volume.Get(edge - low);
  const float along = static_cast<float>(a.distance) / (a.distance - b.distance);
  point_m = (1 - along) * volume.CenterOf(low) + along * volume.CenterOf(edge - low);
  const uint16_t weight = std::min(a.weight, b.weight);
  b.weight = std::rint(1000 * along);
  a.weight = 1000 - b.weight;
  values = Fuse(a, b);
  values.weight = weight;
}

}  // namespace

Mesh ExtractMesh(const Volume& volume) {
  std::vector<Eigen::Vector3i> blocks = volume.blocks.voxels();
  std::ranges::sort(blocks, {}, [](const auto& at) { return std::array{at.z(), at.y(), at.x()}; });
  std::vector<std::vector<CutCube>> cubes(blocks.size());
  tbb::parallel_for(size_t{0}, blocks.size(),
                    [&](size_t i) { cubes[i] = FindCutCubes(volume, blocks[i]); });

  Mesh mesh;
  std::vector<Eigen::Vector3i> edges;
  VoxelGrid<std::array<uint32_t, 3>> vertices(
      1);  // One more than the number of each axis's vertex.
  const auto vertex_on = [&](const Eigen::Vector3i& voxel, int axis) {
    uint32_t& known = vertices[voxel][axis];
    if (known == 0) {
      edges.push_back(2 * voxel + Eigen::Vector3i::Unit(axis));
      known = edges.size();
    }
    return known - 1;
  };
  for (size_t i = 0; i < blocks.size(); ++i) {
    for (const CutCube& cube : cubes[i]) {
      const Eigen::Vector3i low = VoxelInBlock(blocks[i], cube.offset);
      for (const CubeTriangle& triangle : TrianglesOfCube(cube.inside)) {
        Face& face = mesh.faces.emplace_back();
        for (int k = 0; k < 3; ++k) {
          face[k] = vertex_on(low + CubeCorner(triangle[k].corner), triangle[k].axis);
        }
      }
    }
  }
  mesh.points_m.resize(edges.size());
  mesh.voxels.resize(edges.size());
  tbb::parallel_for(size_t{0}, edges.size(), [&](size_t i) {
    PlaceVertex(volume, edges[i], mesh.points_m[i], mesh.voxels[i]);
  });
  return mesh;
}

}  // namespace revisit::tsdf
