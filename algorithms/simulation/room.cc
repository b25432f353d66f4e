#include <cmath>
#include <numbers>

#include "algorithms/simulation/props.h"
#include "algorithms/simulation/stage.h"

namespace revisit::simulation {
namespace {

constexpr double kTableTopM = 0.75;
constexpr double kSideboardTopM = 0.8;

std::vector<Object> RoomFixtures() {
  const Material cloth{{85, 105, 130}}, oak{{170, 135, 90}};
  return {
      Walls({6, 5, 2.6}),
      Table({1.6, 0.9, kTableTopM}),
      Box("sideboard", {1.6, 0.45, kSideboardTopM}, oak).At({-1.4, 2.25, 0}),
      Box("sofa", {1.8, 0.8, 0.42}, cloth)
          .With(Shape::kBox, {1.8, 0.2, 0.45}, {0, -0.3, 0.42}, cloth)
          .With(Shape::kBox, {0.18, 0.8, 0.62}, {-0.99, 0, 0}, cloth)
          .With(Shape::kBox, {0.18, 0.8, 0.62}, {0.99, 0, 0}, cloth)
          .At({1, -2.08, 0}),
      Shelves({0.35, 1.2, 1.8}, 4, oak)
          .With(Shape::kBox, {0.22, 0.6, 0.25}, {0, -0.2, 0.45}, {{150, 60, 55}, 0.5F, 0.04F})
          .With(Shape::kBox, {0.22, 0.4, 0.28}, {0, 0.3, 0.9}, {{60, 110, 90}, 0.5F, 0.04F})
          .At({-2.8, -1.5, 0}),
      Box("poster", {0.01, 0.9, 0.6}, {{70, 130, 170}, 0.6F, 0.12F}).At({2.995, 0.4, 0.9}),
      Box("door", {0.9, 0.05, 2.05}, oak).At({-1.6, -2.48, 0}),
      Box("pillar", {0.35, 0.35, 2.6}, {{205, 200, 190}}).At({2.825, 2.325, 0}),
  };
}

// Once about the table. A sensor with a narrow view looks across it, and sweeps from side to side.
Path RoomPath(const SensorModel& sensor, int scans, Random& random) {
  const bool all_round = std::holds_alternative<SpinningLidar>(sensor);
  const double start_rad = random.Uniform(-0.3, 0.3), reach = random.Uniform(0.95, 1.05);
  const double height_m =
      MountHeightM(sensor, (all_round ? 1 : 1.45) + random.Uniform(-0.05, 0.05));
  Path path;
  for (int scan = 0; scan < scans; ++scan) {
    const double angle_rad = start_rad + 2 * std::numbers::pi * scan / scans;
    const Eigen::Vector3d eye_m(1.6 * reach * std::cos(angle_rad),
                                1.25 * reach * std::sin(angle_rad), height_m);
    const double yaw_rad = angle_rad + std::numbers::pi + 0.35 * std::sin(5 * angle_rad);
    const double slope = all_round ? 0 : -0.42 + 0.08 * std::cos(3 * angle_rad);
    path.push_back(
        LookAt(eye_m, eye_m + Eigen::Vector3d(std::cos(yaw_rad), std::sin(yaw_rad), slope)));
  }
  return path;
}

std::vector<PasserBy> RoomPassersBy(Random& random) {
  const double side = random.Uniform() < 0.5 ? -1 : 1, start = random.Uniform(0.1, 0.6);
  return {{Person().At({-1.9 * side, 0.8 * side, 0}), {3.8 * side, 0, 0}, start, start + 0.25}};
}

}  // namespace

Place Room(const PlaceOptions& options) {
  Zone tops{TabletopThing};
  for (const double x : {-0.55, 0.0, 0.55}) {
    tops.spots_m.emplace_back(x, -0.24, kTableTopM);
    tops.spots_m.emplace_back(x, 0.24, kTableTopM);
    tops.spots_m.emplace_back(x - 1.4, 2.2, kSideboardTopM);
  }
  const Zone floor{FloorThing,
                   {{2.4, -1.2, 0},
                    {2.4, -0.3, 0},
                    {2.4, 0.6, 0},
                    {2.2, 1.5, 0},
                    {1.2, 1.95, 0},
                    {0.2, 1.95, 0},
                    {-2.4, 1.3, 0},
                    {-2.4, 0.4, 0},
                    {-2.3, -0.45, 0},
                    {-1.7, -1.6, 0},
                    {-0.7, -1.9, 0}}};
  return Populate({.fixtures = RoomFixtures(),
                   .zones = {floor, tops},
                   .make_path = RoomPath,
                   .make_passers_by = RoomPassersBy,
                   .sensor = DepthCamera{},
                   .scans = 36,
                   .pose_error = {0.002, 0.001, 0.04, 0.012},
                   .tolerance_m = 0.04},
                  options);
}

}  // namespace revisit::simulation
