#include "algorithms/detectors/planesdf/sdf_patch.h"

namespace revisit::planesdf {
namespace {

constexpr int kBorder = 3;  // One voxel for the neighbours, and one for each filter.

}  // namespace

SdfPatch::SdfPatch(const Eigen::Vector3i& low, int side,
                   const std::function<float(const Eigen::Vector3i&)>& field)
    : corner_(low.array() - kBorder) {
  const int width = side + 2 * kBorder;
  strides_ = {1, width, width * width};
  distances_.resize(static_cast<size_t>(width) * width * width);
  for (int i = 0; i < std::ssize(distances_); ++i) {
    distances_[i] =
        field(corner_ + Eigen::Vector3i(i % width, i / width % width, i / strides_.z()));
  }
  for (int i = 0, entry = 0; i < 3; ++i) {
    const Values first = Sobel(distances_, i);
    for (int j = 0; j <= i; ++j) second_[entry++] = Sobel(first, j);
  }
}

Eigen::Matrix3f SdfPatch::Hessian(const Eigen::Vector3i& voxel) const {
  Eigen::Matrix3f hessian;
  for (int i = 0, entry = 0; i < 3; ++i) {
    for (int j = 0; j <= i; ++j) hessian(i, j) = hessian(j, i) = second_[entry++][Offset(voxel)];
  }
  return hessian;
}

SdfPatch::Values SdfPatch::Sobel(Values values, int axis) const {
  Values filtered(values.size());
  for (int along = 0; along < 3; ++along) {
    const Eigen::Index step = strides_[along];
    const Eigen::Index size = std::ssize(values) - 2 * step;
    const auto shifted = [&](int steps) {
      return Eigen::Map<Eigen::ArrayXf>(values.data() + steps * step, size);
    };
    Eigen::Map<Eigen::ArrayXf> result(filtered.data() + step, size);
    if (along == axis) {
      result = (shifted(2) - shifted(0)) / 2;
    } else {
      result = (shifted(0) + 2 * shifted(1) + shifted(2)) / 4;
    }
    values.swap(filtered);
  }
  return values;
}

}  // namespace revisit::planesdf
