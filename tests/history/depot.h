#pragma once

#include "algorithms/simulation/props.h"
#include "proto/geometry.h"
#include "tests/support/history/running_site.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit {

struct DepotSession {
  std::string robot;
  bool annex = false;  // It stays in the other room, from where no crate can be seen.
  double range_scale = 1;
};

// A served site of two rooms with a doorway between them, which a lidar visits once a day.
class DepotTest : public testing::Test {
 protected:
  static constexpr int64_t kDayNs = 86'400'000'000'000;
  static constexpr int64_t kFirstDayNs = 20'000 * kDayNs;

  static simulation::Object Crate(double x_m) {
    return simulation::Box("crate", {0.8, 0.6, 0.9}).At({x_m, -2, 0}, 0.2);
  }

  static simulation::Scene Empty() {
    return {{simulation::Walls({18, 8, 3}),
             simulation::Box("partition", {1.6, 6, 3}).At({3, -1, 0}),
             simulation::Box("pillar", {0.5, 0.5, 3}).At({-6, 2.5, 0}),
             simulation::Box("cabinet", {1, 2, 1.8}).At({8.5, -1, 0})}};
  }

  // The session is named "day-N".
  void Upload(int day, const simulation::Scene& scene, const DepotSession& session = {}) const {
    const simulation::Path path = session.annex
                                      ? simulation::Walk({{1.5, 3.4, 0.8}, {7, 3.4, 0.8}}, 6)
                                      : simulation::Walk({{-7, 0, 0.8}, {1, 0.5, 0.8}}, 8);
    simulation::SessionPlan plan = {
        .scene = scene,
        .sensor = simulation::SpinningLidar{.columns = 400,
                                            .max_range_m = session.annex ? 5.0 : 60,
                                            .range_scale = session.range_scale},
        .path = path,
        .seed = static_cast<uint64_t>(day),
        .start_time_ns = kFirstDayNs + day * kDayNs};
    ASSERT_OK(site.Upload("day-" + std::to_string(day), session.robot, plan));
  }

  std::vector<v1::Entry> History(const v1::HistoryFilter& filter = {}) const {
    const v1::HistoryUpdate history = *site.History(filter);
    return {history.entries().begin(), history.entries().end()};
  }

  // Each entry as "added confirmed day-1 day-2".
  std::vector<std::string> Story() const {
    constexpr const char* kStates[] = {"", "tentative", "confirmed", "reverted"};
    std::vector<std::string> story;
    for (const v1::Entry& entry : History()) {
      const v1::Change& change = entry.change();
      story.push_back(std::string(ChangeKindName(static_cast<ChangeKind>(change.kind() - 1))) +
                      ' ' + kStates[entry.state()] + ' ' + change.between().before() + ' ' +
                      change.between().after());
    }
    return story;
  }

  v1::Session Session(const std::string& name) const { return *client.GetSession("s", name); }

  // Makes the map, and reads it.
  Result<sdk::WholeMap> Map(v1::MapKind kind, std::optional<int> day = {}) const {
    REVISIT_TRY(site.AwaitUpkeep().status());
    v1::Mapping mapping;
    mapping.set_kind(kind);
    if (day) mapping.mutable_at()->set_seconds((kFirstDayNs + *day * kDayNs) / 1'000'000'000);
    REVISIT_ASSIGN(const v1::Job queued, client.StartJob("s", mapping));
    REVISIT_ASSIGN(const v1::Job ended, client.WaitForJob("s", queued.id()));
    REVISIT_TRY(sdk::JobOutcome(ended));
    return client.ReadMap("s", kind);
  }

  // Those clear of the floor.
  static int PointsOfCrate(const sdk::WholeMap& map, double x_m) {
    const Eigen::AlignedBox3d box_m(Eigen::Vector3d(x_m - 0.6, -2.5, 0.12),
                                    Eigen::Vector3d(x_m + 0.6, -1.5, 1.1));
    return static_cast<int>(std::ranges::count_if(
        map.geometry.points_m, [&](const auto& at_m) { return box_m.contains(at_m); }));
  }

  ScratchFolder folder;
  RunningSite site = *RunningSite::Start(folder.path());
  const sdk::Client& client = site.client();
};

}  // namespace revisit
