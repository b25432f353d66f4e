#include "algorithms/detectors/ndt/model.h"

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "algorithms/geometry/clusters.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::ndt {
namespace {

constexpr float kCellSpacings = 14;
constexpr float kSplitVolumeSpacings =
    100;  // A flat, noisy cell stays whole; one with a corner does not.

std::optional<Gaussian> FitGaussian(const std::vector<Eigen::Vector3f>& values,
                                    std::span<const uint32_t> members) {
  std::vector<Eigen::Vector3f> known;
  for (const uint32_t member : members) {
    if (!values.empty() && !values[member].hasNaN()) known.push_back(values[member]);
  }
  if (known.size() < 2) return std::nullopt;
  Gaussian gaussian{Eigen::Vector3f::Zero(), Eigen::Matrix3f::Zero()};
  for (float count = 0; const Eigen::Vector3f& value : known)
    gaussian.mean += (value - gaussian.mean) / ++count;
  for (const Eigen::Vector3f& value : known) {
    gaussian.covariance +=
        (value - gaussian.mean) * (value - gaussian.mean).transpose() / (known.size() - 1);
  }
  return gaussian;
}

struct Splitter {
  const ColouredPoints& points;
  size_t min_points;
  float split_volume;
  float split_colour;

  // Cuts through the mean, across the longest axis (equation 5), if both sides have enough points.
  bool Cut(const std::vector<Eigen::Vector3f>& values, const Gaussian& gaussian,
           const Eigen::Vector3f& axis, std::span<uint32_t> members,
           std::vector<Component>& components) const {
    const auto ahead = [&](uint32_t i) { return axis.dot(values[i] - gaussian.mean) > 0; };
    const size_t behind =
        members.end() - std::stable_partition(members.begin(), members.end(), ahead);
    if (std::min(behind, members.size() - behind) < min_points) return false;
    Describe(members.first(members.size() - behind), components);
    Describe(members.last(behind), components);
    return true;
  }

  void Describe(std::span<uint32_t> members, std::vector<Component>& components) const {
    if (members.size() < min_points) return;
    const Component whole = {*FitGaussian(points.points_m, members),
                             FitGaussian(points.colours, members)};
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> solver;
    solver.computeDirect(whole.shape.covariance);
    if (solver.eigenvalues().cwiseAbs().prod() > split_volume &&
        Cut(points.points_m, whole.shape, solver.eigenvectors().col(2), members, components)) {
      return;
    }
    if (whole.colour &&
        solver.computeDirect(whole.colour->covariance).eigenvalues()[2] > split_colour &&
        Cut(points.colours, *whole.colour, solver.eigenvectors().col(2), members, components)) {
      return;
    }
    components.push_back(whole);
  }
};

}  // namespace

Result<Model> BuildModel(const ColouredPoints& points, const Options& options,
                         const Progress& progress) {
  const float cell_m = options.cell_m > 0 ? std::max<float>(options.cell_m, points.spacing_m)
                                          : kCellSpacings * points.spacing_m;
  const double volume = options.split_volume > 0
                            ? options.split_volume
                            : kSplitVolumeSpacings * std::pow(points.spacing_m, 6);
  const Splitter splitter = {points, static_cast<size_t>(options.min_points),
                             static_cast<float>(volume), static_cast<float>(options.split_colour)};

  VoxelGrid<Indices> members(cell_m);
  for (uint32_t i = 0; i < points.points_m.size(); ++i)
    members[members.VoxelAt(points.points_m[i])].push_back(i);
  REVISIT_TRY(progress.CheckVoxels(members.size()));
  Model model(cell_m);
  for (const Eigen::Vector3i& voxel : members.voxels()) model[voxel];
  REVISIT_TRY(ParallelForEach(members.size(), progress, [&](size_t cell) {
    splitter.Describe(members.values()[cell], model.values()[cell]);
  }));
  return model;
}

}  // namespace revisit::ndt
