// Thirty partial sessions of a warehouse by six robots, one of them miscalibrated, while 25 things
// change. They are uploaded out of order for the history's accuracy, and in order for its cost.
// usage: history_fleet [SEED...]
#include <fmt/format.h>

#include <filesystem>

#include "algorithms/simulation/random.h"

#include "tests/benchmarks/support/bench.h"
#include "tests/support/history/fleet_score.h"
#include "tests/support/history/running_site.h"

namespace revisit::bench {
namespace {

using simulation::FleetSession;

constexpr char kFleetStore[] = "history_fleet_store";

RunningSite StartEmpty() {
  std::filesystem::remove_all(kFleetStore);
  RunningSite site = Must(RunningSite::Start(kFleetStore));
  v1::SiteSettings settings;
  settings.set_shared_frame(true);
  Must(site.client().CreateSite(RunningSite::kName));
  Must(site.client().UpdateSite(RunningSite::kName, settings, {"shared_frame"}));
  return site;
}

struct Totals {
  FleetScore score;
  int misjudged_sessions = 0;
};

void RunShuffled(uint64_t seed, Totals& totals) {
  const std::vector<FleetSession> sessions = simulation::Fleet({.seed = seed});
  std::vector<FleetSession> shuffled = sessions;
  simulation::Random random(seed);
  for (size_t i = shuffled.size(); i > 1; --i)
    std::swap(shuffled[i - 1], shuffled[random.Bits() % i]);
  const RunningSite site = StartEmpty();
  for (const FleetSession& session : shuffled) Must(site.Upload(session));
  const v1::HistoryUpdate history = Must(site.History());
  const FleetScore score = ScoreHistory(sessions, history);
  fmt::print(
      "seed {}: {} of {} seen changes once; {} entries, {} of them false, {} of those confirmed; "
      "first upload: {}\n",
      seed, score.once, score.seen, history.entries_size(),
      score.false_tentative + score.false_confirmed, score.false_confirmed, shuffled.front().robot);
  for (const std::string& fault : score.faults) fmt::print("  {}\n", fault);
  for (const FleetSession& session : sessions) {
    const v1::Standing standing =
        Must(site.client().GetSession(RunningSite::kName, session.name)).standing();
    if (standing.flagged() == session.miscalibrated) continue;
    fmt::print("  {} by {} is misjudged, with agreement {}: {}\n", session.name, session.robot,
               standing.agreement(), standing.problem());
    ++totals.misjudged_sessions;
  }
  std::fflush(stdout);
  totals.score.seen += score.seen;
  totals.score.once += score.once;
  totals.score.false_confirmed += score.false_confirmed;
}

// The two that are timed are one recording's plan at two times, so that only the history differs.
double CostOfThirtiethOverThird(uint64_t seed) {
  std::vector<FleetSession> sessions = simulation::Fleet({.seed = seed});
  simulation::SessionPlan& last = sessions.back().plan;
  last.sensor = sessions[2].plan.sensor;
  last.path = sessions[2].plan.path;
  const RunningSite site = StartEmpty();
  std::vector<Timing> timings;
  for (const FleetSession& session : sessions) {
    Must(site.Upload(session));
    timings.push_back(Measure([&] { Must(site.AwaitUpkeep()); }));
  }
  fmt::print(
      "upkeep after the 3rd visit: {:.2f} s ({:.2f} s of CPU); after the 30th: {:.2f} s ({:.2f} "
      "s)\n",
      timings[2].wall_s, timings[2].cpu_s, timings.back().wall_s, timings.back().cpu_s);
  return timings.back().wall_s / timings[2].wall_s;
}

int Main(int argc, char** argv) {
  std::vector<uint64_t> seeds = {1, 2, 3, 4, 5};
  if (argc > 1) seeds.clear();
  for (int i = 1; i < argc; ++i) seeds.push_back(std::stoull(argv[i]));
  Totals totals;
  for (const uint64_t seed : seeds) RunShuffled(seed, totals);
  Targets targets;
  targets.AtLeast("share of seen changes that appear once",
                  1.0 * totals.score.once / totals.score.seen, 0.95);
  targets.AtMost("false entries that are confirmed", totals.score.false_confirmed, 0);
  targets.AtMost("sessions flagged wrongly, or not flagged", totals.misjudged_sessions, 0);
  targets.AtMost("time of the 30th visit over the 3rd", CostOfThirtiethOverThird(seeds.front()), 2);
  std::filesystem::remove_all(kFleetStore);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main(int argc, char** argv) { return revisit::bench::Main(argc, argv); }
