#pragma once

#include <array>
#include <numbers>
#include <numeric>

#include "algorithms/simulation/props.h"
#include "algorithms/simulation/simulated_session.h"

// A table that a camera walks around.
namespace revisit::simulation {

inline constexpr double kTabletopM = 0.75;

inline Scene BareTable() {
  return {.objects = {Walls({4.5, 4, 2.5}), Table({1.3, 0.9, kTabletopM})}};
}

// Five things, of which one is removed, one moved and two swapped, while a sixth is added. The
// sessions start on opposite sides, at different heights, and each goes three quarters of the way.
inline std::array<SessionPlan, 2> TabletopSessions(uint64_t seed, const DepthCamera& camera,
                                                   int scans) {
  Random random(seed);
  std::array<int, 8> spots{};
  std::iota(spots.begin(), spots.end(), 0);
  for (size_t i = 1; i < spots.size(); ++i) std::swap(spots[i], spots[random.Bits() % (i + 1)]);
  const auto place = [&](const Object& thing, int spot) {
    const int row = spots[spot] / 4;
    return thing.At({0.31 * (spots[spot] % 4 - 1.5), 0.4 * (row - 0.5), kTabletopM},
                    random.Uniform(0, 3));
  };
  std::vector<Object> things;
  while (things.size() < 6) {
    Object thing = TabletopThing(random);
    // Two things of one kind that swap places are no change of shape.
    if (things.size() == 3 && things[2].name.starts_with(thing.name)) continue;
    thing.name += "-" + std::to_string(things.size());
    things.push_back(std::move(thing));
  }
  Scene before = BareTable();
  for (int i = 0; i < 5; ++i) before = before.With(place(things[i], i));
  Scene after = before.Without(things[0].name);
  for (const auto& [thing, spot] : {std::pair(1, 6), {2, 3}, {3, 2}, {5, 5}})
    after = after.With(place(things[thing], spot));

  const double start_rad = random.Uniform(0, 2 * std::numbers::pi);
  const auto path = [&](double radius_m, double height_m) {
    return Orbit({radius_m * std::cos(start_rad), radius_m * std::sin(start_rad), height_m},
                 {0, 0, kTabletopM}, scans, 0.75);
  };
  return {SessionPlan{before, camera, path(1.2, 1.6), {}, 2 * seed},
          SessionPlan{after, camera, path(-1.3, 1.35), {}, 2 * seed + 1}};
}

}  // namespace revisit::simulation
