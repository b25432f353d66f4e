#pragma once

#include <Eigen/Core>
#include <array>
#include <functional>
#include <vector>

namespace revisit::planesdf {

// A cube of a signed distance field with its second derivatives. Lengths are in voxels.
class SdfPatch {
 public:
  // Samples the field for the voxels from `low` to `low + side - 1`, and their neighbours.
  SdfPatch(const Eigen::Vector3i& low, int side,
           const std::function<float(const Eigen::Vector3i&)>& field);

  float Distance(const Eigen::Vector3i& voxel) const { return distances_[Offset(voxel)]; }

  // Equation 3: the 3D Sobel filter applied along one axis and then along another.
  Eigen::Matrix3f Hessian(const Eigen::Vector3i& voxel) const;

 private:
  using Values = std::vector<float>;

  int Offset(const Eigen::Vector3i& voxel) const { return (voxel - corner_).dot(strides_); }
  // Right wherever a voxel's neighbours are.
  Values Sobel(Values values, int axis) const;

  Eigen::Vector3i corner_;
  Eigen::Vector3i strides_;
  Values distances_;
  std::array<Values, 6> second_;  // xx, yx, yy, zx, zy, zz.
};

// The steps to a voxel's 3 x 3 x 3 neighbourhood, for i below 27.
inline Eigen::Vector3i NeighbourStep(int i) { return {i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1}; }

}  // namespace revisit::planesdf
