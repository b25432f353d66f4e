#include "algorithms/alignment/pose_graph.h"

#include "algorithms/solver/least_squares.h"

namespace revisit {
namespace {

Factor FixFactor(PoseBlock& block, const PoseFix& fix) {
  constexpr double kRobustFixSigmas = 5;
  const SquareRoot root(fix.evidence.hessian, fix.evidence.gradient);
  Factor factor = NumericFactor(
      {ValuesOf(block.values)}, static_cast<int>(root.errors.size()),
      [&, root](const double* const* at, double* errors) {
        Eigen::VectorXd::Map(errors, root.errors.size()) =
            root.errors + root.slope.lazyProduct(TwistBetween(fix.pose, block.At(at[0])));
      });
  factor.robust_beyond = kRobustFixSigmas;
  return factor;
}

}  // namespace

std::vector<Eigen::Isometry3d> SolvePoseGraph(std::span<const Eigen::Isometry3d> poses,
                                              std::span<const OdometryStep> steps,
                                              std::span<const PoseFix> fixes) {
  constexpr int kGraphIterations = 30;
  std::vector<PoseBlock> blocks(poses.begin(), poses.end());
  std::vector<Factor> factors;
  for (size_t i = 0; i < steps.size(); ++i) {
    factors.push_back(StepFactor(blocks[i], blocks[i + 1], steps[i].T_from_to, steps[i].sigma_rad,
                                 steps[i].sigma_m));
  }
  for (const PoseFix& fix : fixes) factors.push_back(FixFactor(blocks[fix.index], fix));
  std::vector<const Factor*> all;
  for (const Factor& factor : factors) all.push_back(&factor);
  Minimise(all, Sparsity::kChain, kGraphIterations);

  std::vector<Eigen::Isometry3d> solved;
  for (const PoseBlock& block : blocks) solved.push_back(block.pose());
  return solved;
}

}  // namespace revisit
