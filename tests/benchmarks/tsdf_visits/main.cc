// The experiments of Fehr et al. in a simulated room: changes over six sessions, the convergence of
// the static mesh, and object discovery. usage: tsdf_sessions [SEED...]
#include <fmt/format.h>

#include <set>

#include "algorithms/detectors/registry.h"
#include "algorithms/scoring/score.h"
#include "algorithms/simulation/find_truth.h"
#include "tests/benchmarks/support/bench.h"
#include "tests/support/detection/placed_sessions.h"
#include "tests/support/lounge.h"

namespace revisit::bench {
namespace {

using simulation::SessionPlan;

constexpr int kScans = 60;
constexpr double kToleranceM = 0.04;
constexpr double kAstrayM = 0.05;  // The paper's threshold for its Figure 6.

// Before each later session, one more piece leaves its first spot, and the two before it move on.
std::vector<SessionPlan> SixSessions(uint64_t seed) {
  simulation::Random random(seed);
  std::vector<simulation::Object> furniture = simulation::LoungeFurniture();
  std::vector<int> spots(furniture.size(), -1);
  std::vector<SessionPlan> plans;
  for (int session = 0; session < 6; ++session) {
    std::set<int> taken(spots.begin(), spots.end());
    const int last = session == 0 ? std::ssize(furniture) : session;
    for (int piece = session == 0 ? 0 : std::max(0, session - 3); piece < last; ++piece) {
      do {
        spots[piece] = random.Bits() % simulation::kLoungeSpots;
      } while (!taken.insert(spots[piece]).second);
      furniture[piece] =
          furniture[piece].At(simulation::LoungeSpot(spots[piece]), random.Uniform(0, 6.28));
    }
    plans.push_back(LoungeSession(furniture, session, seed, {}, kScans));
  }
  return plans;
}

// All the fixtures' parts are boxes.
double DistanceToEmptyRoomM(const std::vector<simulation::Object>& fixtures,
                            const Eigen::Vector3d& point_m) {
  double nearest_m = INFINITY;
  for (const simulation::Object& fixture : fixtures) {
    for (const simulation::Part& part : fixture.parts) {
      const Eigen::Vector3d own_m =
          (fixture.T_world_object * part.T_object_part).inverse() * point_m;
      const Eigen::Array3d beyond_m = own_m.array().abs() - part.size_m.array() / 2;
      nearest_m =
          std::min(nearest_m, std::max(beyond_m.max(0).matrix().norm(), -beyond_m.maxCoeff()));
    }
  }
  return nearest_m;
}

// Returns the number of sessions after which the mesh was no closer.
int FollowStaticMesh(std::vector<Session>& sessions) {
  const std::vector<simulation::Object> fixtures = simulation::LoungeFixtures();
  const std::vector<DatedSession> dated = Dated(sessions);
  MemoryLayerStore site_layers;
  Progress progress;
  std::vector<ptrdiff_t> astray;
  int setbacks = 0;
  for (size_t count = 1; count <= dated.size(); ++count) {
    const SiteMap map =
        Must(MapSite(MapKind::kStatic, {}, std::span(dated).first(count), site_layers, progress));
    astray.push_back(
        std::ranges::count_if(map.geometry.points_m, [&](const Eigen::Vector3d& point_m) {
          return DistanceToEmptyRoomM(fixtures, point_m) > kAstrayM;
        }));
    setbacks += count > 1 && astray[count - 1] >= astray[count - 2];
  }
  fmt::print("  vertices over 5 cm from the empty room, by visit: {}\n", fmt::join(astray, ", "));
  return setbacks;
}

struct Discovery {
  size_t entries = 0;
  int mixed = 0;
  size_t sightings = 0;  // Of the 15 true ones.
};

Discovery DiscoverObjects(uint64_t seed) {
  const std::vector<SessionPlan> plans = simulation::ShuffledLounge(seed, {}, kScans);
  std::vector<Session> sessions = Must(AlignedInTurn(plans));
  MemoryLayerStore site_layers;
  Progress progress;
  const SiteMap map = Must(MapSite(MapKind::kStatic, {}, Dated(sessions), site_layers, progress));
  Discovery found{.entries = map.objects.size()};
  std::set<std::pair<std::string, std::string>> seen;
  for (const SiteObject& object : map.objects) {
    std::set<std::string> names;
    for (const Sighting& sighting : object.sightings) {
      const std::string name = NameAt(plans[std::stoi(sighting.session)].scene, sighting.center_m);
      names.insert(name);
      seen.emplace(sighting.session, name);
    }
    fmt::print("  object {}: {} sightings of {}\n", object.id, object.sightings.size(),
               fmt::join(names, " and "));
    found.mixed += names.size() > 1;
  }
  found.sightings = seen.size();
  return found;
}

int RepeatExperiments(const std::vector<uint64_t>& seeds) {
  std::map<std::string, scoring::Score> scores;
  int setbacks = 0;
  Discovery worst{.sightings = SIZE_MAX};
  Progress progress;
  for (const uint64_t seed : seeds) {
    fmt::print("seed {}\n", seed);
    const std::vector<SessionPlan> plans = SixSessions(seed);
    std::vector<Session> sessions = Must(AlignedInTurn(plans));
    for (size_t i = 1; i < sessions.size(); ++i) {
      const scoring::Truth truth = FindTruth(simulation::SimulatedSession(plans[i - 1]),
                                             simulation::SimulatedSession(plans[i]), kToleranceM);
      for (const char* preset : {"default", "paper"}) {
        scores[preset] += ScoreChanges(
            Must(Detect("tsdf", {{"preset", preset}}, sessions[i - 1], sessions[i], progress)),
            truth);
      }
    }
    setbacks += FollowStaticMesh(sessions);
    const Discovery found = DiscoverObjects(seed);
    worst = {std::max(worst.entries, found.entries), std::max(worst.mixed, found.mixed),
             std::min(worst.sightings, found.sightings)};
  }
  for (const auto& [preset, score] : scores) {
    fmt::print("{}: found {} of {}, {} false alarms, {} in pieces\n", preset, score.found,
               score.objects, score.false_alarms, score.splits);
  }
  const scoring::Score& score = scores["default"];
  Targets targets;
  targets.AtLeast("precision", score.precision(), 1);
  targets.AtLeast("recall", score.recall(), 0.92);
  targets.AtMost("share of objects in pieces", 1.0 * score.splits / score.found, 0.249);
  targets.AtMost("visits that left the static mesh no closer", setbacks, 0);
  targets.AtMost("most entries for five objects", worst.entries, 7);
  targets.AtMost("most entries that mix objects", worst.mixed, 0);
  targets.AtLeast("fewest of the 15 sightings", worst.sightings, 15);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main(int argc, char** argv) {
  std::vector<uint64_t> seeds;
  for (int i = 1; i < argc; ++i) seeds.push_back(std::strtoull(argv[i], nullptr, 10));
  return revisit::bench::RepeatExperiments(seeds.empty() ? std::vector<uint64_t>{1, 2, 3} : seeds);
}
