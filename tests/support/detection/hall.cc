#include "tests/support/detection/hall.h"

#include <fmt/format.h>

namespace revisit::simulation {

Scene Hall() {
  return {.objects = {Walls({20, 12, 4}), Box("rack", {3.5, 1, 2.4}).At({-5.5, 5.3, 0}),
                      Box("press", {1.4, 1.1, 1.6}).At({6.5, -4.4, 0}),
                      Box("bench", {2.2, 0.8, 1}).At({-2.5, -5, 0}),
                      Box("lockers", {0.9, 3, 1.9}).At({9.4, 2.5, 0}),
                      Box("pallet", {1.2, 0.8, 1.2}).At({-8.4, -2.5, 0}, 0.4),
                      Cylinder("tank", 0.9, 1.5).At({5, 4.8, 0})}};
}

std::array<SessionPlan, 2> HallSessions(int scans) {
  const Object crate = Box("crate", {0.8, 0.8, 0.8}).At(kHallCrateM, 0.3);
  return {SessionPlan{Hall().With(crate), kHallLidar, Walk({{-7, 2, 1}, {7, 2, 1}}, scans), {}, 1},
          SessionPlan{Hall(), kHallLidar, Walk({{7, -2, 0.9}, {-6, -1, 0.9}}, scans), {}, 2}};
}

MemoryScanSource Edited(const SessionPlan& plan, const std::function<void(size_t, Scan&)>& edit) {
  const SimulatedSession session(plan);
  std::vector<Scan> scans;
  for (const ScanHeader& header : session.headers()) {
    Scan scan = {header, *session.Read(scans.size())};
    edit(scans.size(), scan);
    scans.push_back(std::move(scan));
  }
  return {session.sensors(), std::move(scans)};
}

Result<ChangeSet> RunDetector(const std::array<SessionPlan, 2>& plans) {
  return revisit::RunDetector(SimulatedSession(plans[0]), SimulatedSession(plans[1]));
}

double WorstPlaceErrorM(const Session& session, const Path& truth) {
  double worst_m = 0;
  for (size_t scan = 0; scan < truth.size(); ++scan) {
    const Eigen::Isometry3d& found = session.alignment.value().T_site_sensor[scan];
    worst_m = std::max(worst_m, (found.translation() - truth[scan].translation()).norm());
  }
  return worst_m;
}

std::string UnlessOnlyTheCrateWent(const Result<ChangeSet>& found) {
  if (!found.ok()) return found.status().message();
  std::string text = "found:";
  for (const Change& change : found->changes) {
    if (found->changes.size() == 1 && change.kind == ChangeKind::kRemoved &&
        (change.center_m - kHallCrateM).head<2>().norm() < 0.4 && change.size_m.maxCoeff() < 1.4) {
      return "";
    }
    text += fmt::format(" {} at {:.1f} of size {:.1f};", ChangeKindName(change.kind),
                        fmt::join(change.center_m, " "), fmt::join(change.size_m, " "));
  }
  return text;
}

}  // namespace revisit::simulation
