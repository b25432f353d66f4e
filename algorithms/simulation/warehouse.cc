#include <fmt/format.h>

#include "algorithms/simulation/props.h"
#include "algorithms/simulation/stage.h"

namespace revisit::simulation {
namespace {

constexpr double kAisleYM = 2.9;  // Two aisles, between three rows of racks.

Object StockedRack(Random& random) {
  Object rack = Shelves({3.9, 1.1, 4.5}, 3, {{50, 80, 150}});
  for (const double level_m : {0.0, 1.5, 3.0}) {
    for (const double x : {-1.2, 0.0, 1.2}) {
      const Eigen::Vector3d size_m{random.Uniform(0.6, 1.05), 0.9, random.Uniform(0.5, 1.2)};
      if (random.Uniform() < 0.75) {
        rack = rack.With(Shape::kBox, size_m, {x, 0, level_m}, {{175, 140, 95}, 0.3F, 0.2F});
      }
    }
  }
  return rack;
}

std::vector<Object> WarehouseFixtures(Random random) {
  std::vector<Object> fixtures = {Walls({30, 18, 6}),
                                  Box("office", {2.5, 4, 2.8}).At({13.75, 7, 0})};
  for (int row = -1; row <= 1; ++row) {
    for (int bay = -2; bay <= 2; ++bay) {
      fixtures.push_back(StockedRack(random).At({4.0 * bay, 2 * kAisleYM * row, 0}));
      fixtures.back().name = fmt::format("rack-{}", fixtures.size());
    }
  }
  return fixtures;
}

// Down one aisle and back along the other.
Path WarehousePath(const SensorModel& sensor, int scans, Random& random) {
  const double y = kAisleYM + random.Uniform(-0.15, 0.15), x = random.Uniform(11.5, 12.5);
  const double z = MountHeightM(sensor, 0.9);
  return Walk({{-x, -y, z}, {x, -y, z}, {x, y, z}, {-x, y, z}}, scans);
}

std::vector<PasserBy> WarehousePassersBy(Random& random) {
  const double start = random.Uniform(0.02, 0.15);
  return {{Person().At({6, -kAisleYM + 0.6, 0}), {-12, 0, 0}, start, start + 0.3},
          {Person().At({-6, kAisleYM - 0.6, 0}), {12, 0, 0}, start + 0.5, start + 0.8}};
}

}  // namespace

Place Warehouse(const PlaceOptions& options) {
  Zone aisles{.make_thing = WarehouseThing, .max_yaw_rad = 0.3};
  for (int step = -4; step <= 4; ++step) {
    for (const double y : {-kAisleYM - 1.5, -kAisleYM + 1.5, kAisleYM - 1.5, kAisleYM + 1.5}) {
      aisles.spots_m.emplace_back(2.3 * step, y, 0);
    }
  }
  return Populate({.fixtures = WarehouseFixtures(Random(~options.seed)),
                   .zones = {aisles},
                   .make_path = WarehousePath,
                   .make_passers_by = WarehousePassersBy,
                   .sensor = SpinningLidar{},
                   .scans = 40,
                   .pose_error = {0.005, 0.0005, 0.15, 0.006},
                   .tolerance_m = 0.15},
                  options);
}

}  // namespace revisit::simulation
