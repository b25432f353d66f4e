// The simulation of Luft et al. (section IV-A), and its cross-validation of P1. Writes the plot
// posterior-rmse.svg.
#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <fstream>
#include <numeric>
#include <set>

#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/counts/breakpoints.h"
#include "algorithms/simulation/random.h"
#include "tests/benchmarks/posterior_simulation/plot.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

using posterior::Measure;
using posterior::Model;
using posterior::Period;

constexpr int kVoxels = 10'000;
constexpr int kObservations[] = {5, 10, 20, 50, 100, 200, 500};
constexpr double kCandidateP1[] = {1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3,
                                   2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1,  0.5};

enum class World { kStatic, kOneChange, kSeveralChanges };

struct VoxelRun {
  std::vector<Period> epochs;  // One ray each, straight across the voxel.
  size_t last_change = 0;
  double reflection = 0;  // At the end.
};

VoxelRun SimulateVoxel(Model model, World world, int observations, simulation::Random random) {
  const int changes =
      world == World::kSeveralChanges ? 1 + random.Bits() % 5 : static_cast<int>(world);
  std::set<int> starts = {0};
  for (int i = 0; i < changes; ++i) starts.insert(random.Bits() % observations);
  VoxelRun run{.last_change = static_cast<size_t>(*starts.rbegin())};
  for (int epoch = 0; epoch < observations; ++epoch) {
    if (starts.contains(epoch)) run.reflection = random.Uniform();
    // A distance at the decay rate that gives this reflection, so the hits suit both models.
    const double free_path = std::log1p(-random.Uniform()) / std::log1p(-run.reflection);
    const double path = model == Model::kDecayRate ? std::min(free_path, 1.0) : 1;
    const auto units = static_cast<uint32_t>(std::lround(path * posterior::kPathUnitsPerVoxel));
    run.epochs.push_back(Period::Of(epoch, {free_path < 1, 1, units}));
  }
  return run;
}

posterior::Counts SumOf(std::span<const Period> epochs) {
  posterior::Counts sum;
  for (const Period& epoch : epochs) sum += epoch.counts;
  return sum;
}

// The RMSE of each of the `count` maps. keep(run) gives the epoch from which each map is made.
template <typename Keep>
Eigen::ArrayXd MapErrors(Model model, World world, int observations, uint64_t seed, int count,
                         Keep keep) {
  Eigen::ArrayXXd squares(count, kVoxels);
  tbb::parallel_for(0, kVoxels, [&](int voxel) {
    const VoxelRun run =
        SimulateVoxel(model, world, observations, simulation::Random(seed + observations, voxel));
    const std::vector<size_t> firsts = keep(run);
    for (int map = 0; map < count; ++map) {
      const posterior::Belief belief(model, SumOf(std::span(run.epochs).subspan(firsts[map])));
      squares(map, voxel) = Square(belief.MeanReflection() - run.reflection);
    }
  });
  return squares.rowwise().mean().sqrt();
}

// The candidate with the least total RMSE over the static and the changing world, on its own seed.
double CrossValidate(Model model) {
  const auto keep = [&](const VoxelRun& run) {
    const std::span epochs(run.epochs);
    const size_t best = BestBreakpoint(epochs, {.model = model, .p1 = 1e9}).value_or(0);
    const double overlap = std::exp(posterior::Belief(model, SumOf(epochs.first(best)))
                                        .LogOverlap({model, SumOf(epochs.subspan(best))}));
    std::vector<size_t> firsts;
    for (const double p1 : kCandidateP1) firsts.push_back(overlap < p1 ? best : 0);
    return firsts;
  };
  Eigen::ArrayXd total = Eigen::ArrayXd::Zero(std::ssize(kCandidateP1));
  for (const World world : {World::kStatic, World::kOneChange}) {
    for (const int n : kObservations) total += MapErrors(model, world, n, 1000, total.size(), keep);
  }
  fmt::print("  P1         {:6}\n  total RMSE {:6.3f}\n", fmt::join(kCandidateP1, " "),
             fmt::join(total, " "));
  return kCandidateP1[std::ranges::min_element(total) - total.begin()];
}

Panel CompareMeasures(Model model, World world, std::string title) {
  Panel panel = {std::move(title),
                 {{"TRUE"}, {"BIC"}, {"ENT"}, {"PRO"}, {"PRO, recursive"}, {"BIN"}, {"BASE"}}};
  const auto keep = [&](const VoxelRun& run) {
    const auto last_break = [&](Measure measure, posterior::Search search = {}) -> size_t {
      const posterior::BreakpointRule rule = {model, measure, search};
      posterior::Timeline timeline;
      for (const Period& epoch : run.epochs) timeline.Add(epoch, rule);
      timeline.Close(rule);
      return timeline.periods().back().first;
    };
    return std::vector{run.last_change,
                       last_break(Measure::kBic),
                       last_break(Measure::kEntropy),
                       last_break(Measure::kProbabilistic),
                       last_break(Measure::kProbabilistic, posterior::Search::kRecursive),
                       last_break(Measure::kBinary),
                       last_break(Measure::kStatic)};
  };
  for (const int n : kObservations) {
    const Eigen::ArrayXd rmse = MapErrors(model, world, n, 2000, panel.curves.size(), keep);
    for (int i = 0; i < rmse.size(); ++i) panel.curves[i].rmse.push_back(rmse[i]);
  }
  fmt::print("{:<32}{:6}\n", panel.title, fmt::join(kObservations, " "));
  for (const Curve& curve : panel.curves) {
    fmt::print("  {:<30}{:6.3f}\n", curve.name, fmt::join(curve.rmse, " "));
  }
  return panel;
}

int RepeatSimulation() {
  Targets targets;
  std::vector<Panel> panels;
  for (const Model model : {Model::kReflection, Model::kDecayRate}) {
    const std::string name = model == Model::kReflection ? "Reflection" : "Decay rate";
    fmt::print("{}: cross-validation\n", name);
    const double p1 = CrossValidate(model);
    targets.AtMost(fmt::format("distance of the built-in P1 from {}", p1),
                   std::abs(p1 - CrossValidatedP1(model)), 0);
    panels.push_back(CompareMeasures(model, World::kStatic, name + ", static"));
    panels.push_back(CompareMeasures(model, World::kOneChange, name + ", one change"));
    panels.push_back(CompareMeasures(model, World::kSeveralChanges, name + ", several changes"));
  }
  std::ofstream plot("posterior-rmse.svg");
  Must(plot << PlotPanels(panels, kObservations) ? Status() : Unavailable("cannot write the plot"));
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::RepeatSimulation(); }
