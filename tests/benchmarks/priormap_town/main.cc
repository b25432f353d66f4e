// The experiments of Lin et al. (2022) on the simulated town: trajectory error with and without
// the prior map, recall and precision of changed points, and time.
// usage: priormap_town [RUN [SEED [SECONDS]]]
#include <fmt/format.h>

#include <string_view>

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/detectors/registry.h"
#include "algorithms/scoring/point_metrics.h"
#include "algorithms/scoring/score.h"
#include "algorithms/simulation/town.h"
#include "algorithms/stereo/odometry/odometry.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit {
namespace {

using bench::Must;
using simulation::TownOptions;
using simulation::TownVariant;

struct Run {
  std::string_view name;
  TownOptions options;
};

const Run kRuns[] = {
    {"low", {.camera = {.rate_hz = 30}}},
    {"high", {.seed = 2, .height_m = 15}},
    {"noisy", {.seed = 3, .camera = {.noise = 2}}},
    {"no-imu", {.seed = 4, .camera = {.imu_rate_hz = 0}}},
    {"mirror", {.variant = TownVariant::kMirror}},
    {"dark", {.variant = TownVariant::kDark}},
};

Session SessionOf(std::string name, MemoryScanSource scans) {
  return {.name = std::move(name),
          .scans = std::make_shared<MemoryScanSource>(std::move(scans)),
          .layers = std::make_shared<MemoryLayerStore>()};
}

// Odometry alone is given its true first pose, as in the paper. Ours has only a rough one.
// Returns the larger of the two ratios of error: as they are, and after a rigid fit to the truth.
double CompareTrajectories(const simulation::Flight& flight, Session& session) {
  Progress progress;
  std::vector<Eigen::Isometry3d> truth;
  for (size_t i = 0; i < flight.headers().size(); ++i) truth.push_back(flight.SensorPose(i));
  std::vector<Eigen::Isometry3d> alone =
      Must(stereo::LoadOdometry(session, 0, progress)).T_session_sensor;
  const Eigen::Isometry3d T_world_session = truth.front() * alone.front().inverse();
  for (Eigen::Isometry3d& pose : alone) pose = T_world_session * pose;
  double ratio = 0;
  for (const bool aligned : {false, true}) {
    const double alone_m = scoring::TrajectoryErrorM(alone, truth, aligned);
    const double fused_m =
        scoring::TrajectoryErrorM(session.alignment->T_site_sensor, truth, aligned);
    fmt::print("trajectory error{}: {:.3f} m by odometry, {:.3f} m with the prior\n",
               aligned ? " after a rigid fit" : "", alone_m, fused_m);
    ratio = std::max(ratio, fused_m / alone_m);
  }
  return ratio;
}

scoring::PointMetrics Report(std::string_view preset, const ChangeSet& found,
                             scoring::Truth truth) {
  const scoring::PointMetrics metrics = scoring::ScorePoints(found, truth);
  fmt::print("{}: {}\n  within {} m, {}\n", preset, Describe(scoring::ScoreChanges(found, truth)),
             truth.tolerance_m, Describe(metrics));
  truth.tolerance_m = 1;
  fmt::print("  within 1 m, {}\n", Describe(scoring::ScorePoints(found, truth)));
  return metrics;
}

void Fly(const Run& run, bench::Targets& targets) {
  const TownOptions& options = run.options;
  fmt::print("\n{}: {} s at {} m, {} pairs a second\n", run.name, options.duration_s,
             options.height_m, options.camera.rate_hz);
  const simulation::Town town = MakeTown(options);
  Session survey = SessionOf("survey", SurveyOf(town));
  Session flight = SessionOf("flight", Record(town.flight));

  Progress progress;
  ChangeSet found;
  const bench::Timing placing = bench::Measure([&] {
    Must(AlignToSite(survey, {}, progress));
    Must(AlignToSite(flight, std::array{&survey}, progress));
  });
  const bench::Timing detecting =
      bench::Measure([&] { found = Must(Detect("priormap", {}, survey, flight, progress)); });
  fmt::print("localising {:.1f} s ({:.1f} s of CPU), detecting {:.1f} s ({:.1f} s of CPU)\n",
             placing.wall_s, placing.cpu_s, detecting.wall_s, detecting.cpu_s);
  for (const std::string& warning : found.warnings) fmt::print("warning: {}\n", warning);

  const double error_ratio = CompareTrajectories(town.flight, flight);
  const scoring::Truth truth = TruthOf(town);
  const auto [added, removed] = Report("default", found, truth);
  Report("paper", Must(Detect("priormap", {{"preset", "paper"}}, survey, flight, progress)), truth);
  if (options.variant != TownVariant::kDaylight) return;
  targets.AtMost("error with the prior over error without", error_ratio, 0.5);
  targets.AtLeast("least recall or precision",
                  std::min({added.recall, added.precision, removed.recall, removed.precision}),
                  0.85);
  // In CPU time, so as on one core that has nothing else to do.
  targets.AtMost("detecting over flying", detecting.cpu_s / options.duration_s, 60.0 / 170);
  targets.AtMost("everything over flying", (placing.cpu_s + detecting.cpu_s) / options.duration_s,
                 1);
}

}  // namespace
}  // namespace revisit

int main(int count, char** arguments) {
  revisit::bench::Targets targets;
  for (revisit::Run run : revisit::kRuns) {
    if (count > 1 && run.name != arguments[1]) continue;
    if (count > 2) run.options.seed = std::strtoull(arguments[2], nullptr, 10);
    if (count > 3) run.options.duration_s = std::max(1.0, std::strtod(arguments[3], nullptr));
    revisit::Fly(run, targets);
    std::fflush(stdout);
  }
  return targets.exit_status();
}
