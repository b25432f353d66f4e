#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "algorithms/geometry/voxel_grid.h"

namespace revisit {

// The weighted sums that a mean and a covariance are made from.
struct Moments {
  float weight = 0;
  Eigen::Vector3f first = Eigen::Vector3f::Zero();
  Eigen::Matrix3f second = Eigen::Matrix3f::Zero();

  void Add(const Eigen::Vector3f& point_m, float point_weight) {
    weight += point_weight;
    first += point_weight * point_m;
    second += point_weight * point_m * point_m.transpose();
  }

  // Adds the points of `other`, each moved by `shift_m`.
  void Add(const Moments& other, const Eigen::Vector3f& shift_m);

  Eigen::Vector3f Mean() const { return first / weight; }
  Eigen::Matrix3f Covariance() const { return second / weight - Mean() * Mean().transpose(); }
};

// Points summed up voxel by voxel, each voxel's about its own corner to keep floats exact.
class MomentGrid : public VoxelGrid<Moments> {
 public:
  using VoxelGrid::VoxelGrid;

  void Add(const Eigen::Vector3f& point_m, float weight) {
    const Eigen::Vector3i voxel = VoxelAt(point_m);
    (*this)[voxel].Add(point_m - CornerOf(voxel), weight);
  }

  // The same points in voxels `factor` times as wide.
  MomentGrid Coarsened(int factor) const;
};

// The plane that fits the surface in and around one voxel.
struct LocalPlane {
  Eigen::Vector3f point_m;  // On the plane, over the voxel's own points.
  Eigen::Vector3f normal;   // Of unit length, and either sign.
  float flatness = 0;       // From 0 for a line, a corner or a blob to 1 for a perfect plane.

  float SignedDistanceM(const Eigen::Vector3f& to_m) const { return normal.dot(to_m - point_m); }
};

// Fits a plane to the voxel with this number and its 26 neighbours. A planar lidar sees surfaces as
// lines; they are taken to extend along `extrusion`, its axis.
LocalPlane FitPlaneAround(const MomentGrid& grid, size_t number,
                          const std::optional<Eigen::Vector3f>& extrusion);

// A surface as small planes, one for each voxel.
class PlaneMap {
 public:
  explicit PlaneMap(const MomentGrid& grid,
                    const std::optional<Eigen::Vector3f>& extrusion = std::nullopt);

  float voxel_m() const { return voxel_m_; }
  const std::vector<LocalPlane>& planes() const { return planes_; }

  // The plane of the point's voxel, else the nearest one in the voxels around it, else null.
  const LocalPlane* Near(const Eigen::Vector3f& point_m) const;

 private:
  float voxel_m_;
  VoxelIndex index_;
  std::vector<LocalPlane> planes_;
};

}  // namespace revisit
