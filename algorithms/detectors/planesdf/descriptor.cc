#include "algorithms/detectors/planesdf/descriptor.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numbers>

#include "algorithms/detectors/planesdf/sdf_volume.h"
#include "algorithms/geometry/statistics.h"

namespace revisit::planesdf {
namespace {

constexpr int kNeighbours = 27;
constexpr float kSigmaVoxels = 2;
// The paper leaves the scales open. With these, its alpha and threshold part changed objects from
// unchanged ones at any voxel size.
constexpr float kHistogramSum = 0.085f;
constexpr float kDistanceUnitVoxels = 6 * SdfVolume::kTruncation;
constexpr float kFlatCurvature = 0.05f;  // Per voxel. Normalising less would magnify noise.

struct Eigenpairs {
  Eigen::Matrix<float, 3, kNeighbours> curvatures;  // Each column ascends, and is at most 1 long.
  std::array<Eigen::Matrix3f, kNeighbours> directions;
};

Eigenpairs EigenpairsAround(const SdfPatch& patch, const Eigen::Vector3i& voxel) {
  Eigenpairs pairs;
  for (int i = 0; i < kNeighbours; ++i) {
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> solver;
    solver.computeDirect(patch.Hessian(voxel + NeighbourStep(i)));
    pairs.curvatures.col(i) = solver.eigenvalues() / (solver.eigenvalues().norm() + kFlatCurvature);
    pairs.directions[i] = solver.eigenvectors();
  }
  return pairs;
}

// The middle of each bin of theta, from 0 to 180 degrees, and phi, from -90 to 90.
Eigen::MatrixX3f BinDirections(int bins) {
  Eigen::MatrixX3f directions(bins * bins, 3);
  const float step_rad = std::numbers::pi_v<float> / bins;
  for (int theta_bin = 0; theta_bin < bins; ++theta_bin) {
    for (int phi_bin = 0; phi_bin < bins; ++phi_bin) {
      const float theta = (theta_bin + 0.5f) * step_rad;
      const float phi = (phi_bin + 0.5f - bins / 2.0f) * step_rad;
      directions.row(theta_bin * bins + phi_bin) << std::cos(phi) * std::cos(theta),
          std::cos(phi) * std::sin(theta), std::sin(phi);
    }
  }
  return directions;
}

// An eigenpair is shared among the bins near it. With hard edges, a vertical direction, whose theta
// is noise, would fall in any bin.
Eigen::MatrixXf Histogram(const Eigenpairs& pairs, int which, float least, float most,
                          const Eigen::MatrixX3f& bin_directions, int curvature_bins) {
  Eigen::MatrixXf histogram = Eigen::MatrixXf::Zero(bin_directions.rows(), curvature_bins);
  for (int i = 0; i < kNeighbours; ++i) {
    Eigen::VectorXf shares = (bin_directions * pairs.directions[i].col(which))
                                 .array()
                                 .square()
                                 .square()
                                 .square()
                                 .square() +
                             1e-12f;
    shares *= kHistogramSum / kNeighbours / shares.sum();
    const float bin = std::clamp(
        (pairs.curvatures(which, i) - least) / (most - least + 1e-6f) * curvature_bins - 0.5f, 0.0f,
        curvature_bins - 1.001f);
    const int lower = static_cast<int>(bin);
    histogram.col(lower) += (lower + 1 - bin) * shares;
    histogram.col(lower + 1) += (bin - lower) * shares;
  }
  return histogram;
}

float WeightedDistance(const SdfPatch& patch, const Eigen::Vector3i& voxel) {
  float sum = 0;
  float weights = 0;
  for (int i = 0; i < kNeighbours; ++i) {
    const float weight = std::exp(-NeighbourStep(i).squaredNorm() / (2 * Square(kSigmaVoxels)));
    sum += weight * patch.Distance(voxel + NeighbourStep(i));
    weights += weight;
  }
  return sum / weights / kDistanceUnitVoxels;
}

}  // namespace

float VoxelSimilarity(const SdfPatch& source, const SdfPatch& target, const Eigen::Vector3i& voxel,
                      const Options& options) {
  const Eigenpairs ours = EigenpairsAround(source, voxel);
  const Eigenpairs theirs = EigenpairsAround(target, voxel);
  const Eigen::MatrixX3f bin_directions = BinDirections(options.angle_bins);
  float squared = Square(WeightedDistance(source, voxel) - WeightedDistance(target, voxel));
  for (int which = 0; which < 3; ++which) {
    const auto histogram = [&](const Eigenpairs& pairs) {
      return Histogram(pairs, which, ours.curvatures.row(which).minCoeff(),
                       ours.curvatures.row(which).maxCoeff(), bin_directions,
                       options.curvature_bins);
    };
    squared += (histogram(ours) - histogram(theirs)).squaredNorm();
  }
  return 1 / (1 + static_cast<float>(options.similarity_alpha) * std::sqrt(squared));
}

}  // namespace revisit::planesdf
