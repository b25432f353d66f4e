#include "algorithms/alignment/pose_graph.h"

#include "algorithms/solver/least_squares.h"

namespace revisit {
namespace {

// `pose_at` gives the pose that the fix is about, from the values of the blocks.
template <typename PoseAt>
Factor FixFactor(std::vector<ValueBlock> blocks, const PoseFix& fix, PoseAt pose_at) {
  constexpr double kRobustFixSigmas = 5;
  const SquareRoot root(fix.evidence.hessian, fix.evidence.gradient);
  Factor factor =
      NumericFactor(std::move(blocks), static_cast<int>(root.errors.size()),
                    [&fix, root, pose_at](const double* const* at, double* errors) {
                      Eigen::VectorXd::Map(errors, root.errors.size()) =
                          root.errors + root.slope.lazyProduct(TwistBetween(fix.pose, pose_at(at)));
                    });
  factor.robust_beyond = kRobustFixSigmas;
  return factor;
}

}  // namespace

std::vector<Eigen::Isometry3d> SolvePoseGraph(std::span<const Eigen::Isometry3d> poses,
                                              std::span<const OdometryStep> steps,
                                              std::span<const PoseFix> fixes,
                                              std::span<const PoseLink> links) {
  constexpr int kGraphIterations = 30;
  std::vector<PoseBlock> blocks(poses.begin(), poses.end());
  std::vector<Factor> factors;
  for (size_t i = 0; i < steps.size(); ++i) {
    factors.push_back(StepFactor(blocks[i], blocks[i + 1], steps[i].T_from_to, steps[i].sigma_rad,
                                 steps[i].sigma_m));
  }
  for (const PoseFix& fix : fixes) {
    PoseBlock& block = blocks[fix.index];
    factors.push_back(FixFactor({ValuesOf(block.values)}, fix,
                                [&block](const double* const* at) { return block.At(at[0]); }));
  }
  for (const PoseLink& link : links) {
    PoseBlock& from = blocks[link.from];
    PoseBlock& to = blocks[link.to.index];
    factors.push_back(FixFactor({ValuesOf(from.values), ValuesOf(to.values)}, link.to,
                                [&from, &to](const double* const* at) -> Eigen::Isometry3d {
                                  return from.At(at[0]).inverse() * to.At(at[1]);
                                }));
  }
  std::vector<const Factor*> all;
  for (const Factor& factor : factors) all.push_back(&factor);
  Minimise(all, Sparsity::kChain, kGraphIterations);

  std::vector<Eigen::Isometry3d> solved;
  for (const PoseBlock& block : blocks) solved.push_back(block.pose());
  return solved;
}

}  // namespace revisit
