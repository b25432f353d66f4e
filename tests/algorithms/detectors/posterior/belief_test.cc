#include "algorithms/layers/counts/belief.h"

#include <cmath>
#include <functional>

#include "tests/support/matchers.h"

namespace revisit::posterior {
namespace {

constexpr Counts kSomeCounts[] = {{0, 1, 256},   {1, 1, 200},    {0, 30, 6000},
                                  {7, 20, 3500}, {40, 45, 5000}, {5000, 9000, 1'500'000}};

class BeliefTest : public testing::TestWithParam<Model> {
 protected:
  // By the midpoint rule, over all values that have any weight here.
  static double Integrate(const std::function<double(double)>& function) {
    constexpr int kSteps = 20'000;
    const double step = (GetParam() == Model::kReflection ? 1.0 : 25.0) / kSteps;
    double sum = 0;
    for (int i = 0; i < kSteps; ++i) sum += function((i + 0.5) * step) * step;
    return sum;
  }

  // Equations 1 and 3.
  static double LogLikelihood(const Counts& counts, double value) {
    return counts.hits * std::log(value) + (GetParam() == Model::kReflection
                                                ? (counts.passes - counts.hits) * std::log1p(-value)
                                                : -value * counts.path / kPathUnitsPerVoxel);
  }

  // The likelihood under a flat prior, normalised numerically.
  static std::function<double(double)> Density(const Counts& counts) {
    const double peak = Belief(GetParam(), counts).LogPeakLikelihood();
    const auto scaled = [=](double value) { return std::exp(LogLikelihood(counts, value) - peak); };
    return [=, total = Integrate(scaled)](double value) { return scaled(value) / total; };
  }
};

TEST_P(BeliefTest, MomentsAndEntropyMatchNumericalIntegration) {
  for (const Counts& counts : kSomeCounts) {
    const Belief belief(GetParam(), counts);
    const auto p = Density(counts);
    const double mean = Integrate([&](double x) { return x * p(x); });
    EXPECT_NEAR(belief.Mean() / mean, 1, 1e-3);
    EXPECT_NEAR(
        belief.Variance() / Integrate([&](double x) { return (x - mean) * (x - mean) * p(x); }), 1,
        1e-3);
    EXPECT_NEAR(belief.Entropy(),
                -Integrate([&](double x) { return p(x) * std::log(p(x) + 1e-300); }), 1e-3);
    const auto reflection = [](double x) {
      return GetParam() == Model::kReflection ? x : 1 - std::exp(-x);
    };
    EXPECT_NEAR(belief.MeanReflection(), Integrate([&](double x) { return reflection(x) * p(x); }),
                1e-4);
  }
}

TEST_P(BeliefTest, OverlapMatchesNumericalIntegration) {
  for (const Counts& a : kSomeCounts) {
    const auto p = Density(a);
    for (const Counts& b : kSomeCounts) {
      const auto q = Density(b);
      EXPECT_NEAR(Belief(GetParam(), a).LogOverlap({GetParam(), b}),
                  std::log(Integrate([&](double x) { return p(x) * q(x); })), 1e-3);
    }
  }
}

TEST_P(BeliefTest, PeakLikelihoodIsTheGreatest) {
  for (const Counts& counts : kSomeCounts) {
    double greatest = -INFINITY;
    Integrate([&](double x) { return greatest = std::max(greatest, LogLikelihood(counts, x)); });
    EXPECT_NEAR(Belief(GetParam(), counts).LogPeakLikelihood(), greatest, 0.02);
  }
}

TEST_P(BeliefTest, StaysFiniteAtTheLimitsOfItsCounts) {
  const Belief most(GetParam(), {UINT32_MAX / 2, UINT32_MAX, UINT32_MAX});
  const Belief least(GetParam(), {1, 1, 0});
  for (const double value :
       {most.Entropy(), least.Entropy(), most.LogOverlap(least), least.Variance()}) {
    EXPECT_TRUE(std::isfinite(value));
  }
}

INSTANTIATE_TEST_SUITE_P(Models, BeliefTest,
                         testing::Values(Model::kReflection, Model::kDecayRate));

}  // namespace
}  // namespace revisit::posterior
