#include <fmt/format.h>

#include <numbers>

#include "algorithms/simulation/props.h"
#include "algorithms/simulation/stage.h"

namespace revisit::simulation {
namespace {

constexpr double kKerbM = 0.12;

// One side's pavement, houses of uneven fronts and heights, and a tree or a lamp before each.
Object StreetSide(double side, Random& random) {
  Object row = Object{fmt::format("side{:+}", side)}.With(Shape::kBox, {100, 14, kKerbM},
                                                          {0, 13 * side, 0}, {{150, 150, 145}});
  for (int house = -3; house <= 3; ++house) {
    const double x = 12.0 * house, trunk_x = x + random.Uniform(-0.5, 0.5);
    const Eigen::Vector3d size_m{random.Uniform(8.5, 11.5), random.Uniform(7, 9),
                                 random.Uniform(6, 14)};
    row = row.With(Shape::kBox, size_m, {x, 14.5 * side, 0},
                   {RandomPaint(random).colour, 0.4F, 0.6F});
    if (house % 2 == 0) {
      row = row.With(Shape::kCylinder, {0.35, 0.35, 3}, {trunk_x, 6.8 * side, 0}, {{95, 70, 50}})
                .With(Shape::kSphere, {3.5, 3.5, 3}, {trunk_x, 6.8 * side, 2.8},
                      {{60, 120, 55}, 0.6F, 0.3F});
    } else {
      row = row.With(Shape::kCylinder, {0.16, 0.16, 6}, {trunk_x, 6.5 * side, 0}, {});
    }
  }
  return row;
}

Path StreetPath(const SensorModel& sensor, int scans, Random& random) {
  const double y = random.Uniform(-1.8, -1.4), x = random.Uniform(31, 33);
  const double z = MountHeightM(sensor, 1.9);
  return Walk({{-x, y, z}, {x, y, z}}, scans);
}

// Cars in the other lane, and someone on the pavement.
std::vector<PasserBy> StreetTraffic(Random& random) {
  std::vector<PasserBy> traffic = {{Person().At({-15, -9.3, kKerbM}), {30, 0, 0}, 0.1, 0.9}};
  for (const double earliest : {-0.1, 0.2, 0.5}) {
    const double start = earliest + random.Uniform(0, 0.15);
    traffic.push_back(
        {ParkedCar(random).At({45, 1.7, 0}, std::numbers::pi), {-90, 0, 0}, start, start + 0.45});
  }
  return traffic;
}

}  // namespace

Place Street(const PlaceOptions& options) {
  Zone parking{.make_thing = ParkedCar, .max_yaw_rad = 0.04};
  Zone pavement{.make_thing = WarehouseThing};
  for (const double side : {-1.0, 1.0}) {
    for (int bay = -4; bay <= 4; ++bay) {
      parking.spots_m.emplace_back(7.0 * bay, 4.8 * side, 0);
      pavement.spots_m.emplace_back(6.0 * bay + 3, 7.8 * side, kKerbM);
    }
  }
  Random random(~options.seed);
  return Populate(
      {.fixtures = {Box("road", {160, 80, 1}, {{75, 75, 80}, 0.3F, 0.4F}).At({0, 0, -1}),
                    StreetSide(-1, random), StreetSide(1, random)},
       .zones = {parking, pavement},
       .make_path = StreetPath,
       .make_passers_by = StreetTraffic,
       .sensor = SpinningLidar{},
       .scans = 40,
       .pose_error = {0.01, 0.0005, 0.25, 0.005},
       .tolerance_m = 0.2},
      options);
}

}  // namespace revisit::simulation
