#include "algorithms/geometry/plane_map.h"

#include <tbb/parallel_for.h>

#include <Eigen/Eigenvalues>

#include "algorithms/geometry/statistics.h"

namespace revisit {

LocalPlane FitPlaneAround(const MomentGrid& grid, size_t number,
                          const std::optional<Eigen::Vector3f>& extrusion) {
  const Eigen::Vector3i& voxel = grid.voxels()[number];
  Moments around;
  int occupied = 0;
  grid.ForEachAround(voxel, 1, [&](uint32_t neighbour) {
    around.Add(grid.values()[neighbour], grid.CornerOf(grid.voxels()[neighbour] - voxel));
    ++occupied;
  });
  Eigen::Matrix3f covariance = around.Covariance() / Square(grid.voxel_m());
  if (extrusion) covariance += *extrusion * extrusion->transpose();
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> solver;
  solver.computeDirect(covariance);

  const Eigen::Vector3f normal = solver.eigenvectors().col(0);
  const Eigen::Vector3f own_m = grid.values()[number].Mean();
  // Thickness over width, squared. The floor keeps a thin line from passing for a plane.
  const float roughness = (solver.eigenvalues()[0] + 2e-3f) / (solver.eigenvalues()[1] + 2e-3f);
  const bool enough = occupied >= (extrusion ? 3 : 4);
  return {.point_m = grid.CornerOf(voxel) + own_m - normal * normal.dot(own_m - around.Mean()),
          .normal = normal,
          .flatness = enough ? 1 / (1 + Square(roughness / 0.1f)) : 0};
}

void Moments::Add(const Moments& other, const Eigen::Vector3f& shift_m) {
  const Eigen::Vector3f shifted_first = other.first + other.weight * shift_m;
  weight += other.weight;
  first += shifted_first;
  second += other.second + other.first * shift_m.transpose() + shift_m * shifted_first.transpose();
}

MomentGrid MomentGrid::Coarsened(int factor) const {
  MomentGrid coarse(voxel_m() * factor);
  for (size_t number = 0; number < size(); ++number) {
    const Eigen::Vector3i& voxel = voxels()[number];
    const Eigen::Vector3i parent = VoxelOf(voxel.cast<float>().array() + 0.5f, 1.0f / factor);
    coarse[parent].Add(values()[number], CornerOf(voxel - parent * factor));
  }
  return coarse;
}

PlaneMap::PlaneMap(const MomentGrid& grid, const std::optional<Eigen::Vector3f>& extrusion)
    : voxel_m_(grid.voxel_m()), index_(grid.index()), planes_(grid.size()) {
  tbb::parallel_for(size_t{0}, grid.size(), [&](size_t number) {
    planes_[number] = FitPlaneAround(grid, number, extrusion);
  });
}

const LocalPlane* PlaneMap::Near(const Eigen::Vector3f& point_m) const {
  const Eigen::Vector3i voxel = VoxelOf(point_m, 1 / voxel_m_);
  if (const uint32_t own = index_.Find(voxel); own != VoxelIndex::kNone) return &planes_[own];
  const LocalPlane* nearest = nullptr;
  float nearest_m2 = INFINITY;
  index_.ForEachInBox(voxel.array() - 1, voxel.array() + 1, [&](uint32_t number) {
    const float squared_m2 = (planes_[number].point_m - point_m).squaredNorm();
    if (squared_m2 < nearest_m2) {
      nearest_m2 = squared_m2;
      nearest = &planes_[number];
    }
  });
  return nearest;
}

}  // namespace revisit
