// The tabletop experiment of Fu et al.: 20 pairs, with and without 3D validation.
#include <fmt/format.h>

#include "algorithms/detectors/registry.h"
#include "algorithms/scoring/score.h"
#include "algorithms/simulation/find_truth.h"
#include "tests/benchmarks/support/bench.h"
#include "tests/support/detection/placed_sessions.h"
#include "tests/support/tabletop.h"

namespace revisit {
namespace {

constexpr int kPairs = 20;

struct Variant {
  std::string name;
  Settings settings;
  scoring::Score score;
  scoring::Score on_table;  // The paper judges only this.
};

bool IsOverTable(const Change& change) {
  return std::abs(change.center_m.x()) < 0.7 && std::abs(change.center_m.y()) < 0.5 &&
         change.center_m.z() > simulation::kTabletopM - 0.05 && change.size_m.maxCoeff() < 2;
}

int RunTabletop() {
  std::vector<Variant> variants = {
      {"default", {}},
      {"default, validate=false", {{"validate", "false"}}},
      {"preset=paper", {{"preset", "paper"}}},
      {"preset=paper, validate=false", {{"preset", "paper"}, {"validate", "false"}}}};
  for (int seed = 1; seed <= kPairs; ++seed) {
    const auto plans =
        simulation::TabletopSessions(seed, simulation::DepthCamera{.colour = false}, 24);
    const scoring::Truth truth = FindTruth(simulation::SimulatedSession(plans[0]),
                                           simulation::SimulatedSession(plans[1]), 0.03);
    Session before = TrulyPlaced("before", plans[0]);
    Session after = TrulyPlaced("after", plans[1]);
    for (Variant& variant : variants) {
      Progress progress;
      const ChangeSet found =
          bench::Must(Detect("planesdf", variant.settings, before, after, progress));
      const scoring::Score score = scoring::ScoreChanges(found, truth);
      if (variant.settings.empty() && (score.recall() < 1 || score.precision() < 1))
        fmt::print("pair {}: {}\n", seed, Describe(score));
      variant.score += score;
      ChangeSet on_table = found;
      std::erase_if(on_table.changes, [](const Change& change) { return !IsOverTable(change); });
      variant.on_table += scoring::ScoreChanges(on_table, truth);
    }
  }
  for (const Variant& variant : variants) {
    fmt::print("{:<30} found {}/{}; precision {:.2f} over the table, {:.2f} in the whole room\n",
               variant.name, variant.score.found, variant.score.objects,
               variant.on_table.precision(), variant.score.precision());
  }
  bench::Targets targets;
  targets.AtLeast("recall", variants[0].score.recall(), 1);
  targets.AtLeast("precision", variants[0].score.precision(), 1);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit

int main() { return revisit::RunTabletop(); }
