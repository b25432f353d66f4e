#include "algorithms/simulation/fleet.h"

#include <fmt/format.h>

#include "algorithms/simulation/random.h"

namespace revisit::simulation {
namespace {

constexpr int64_t kSessionPeriodNs = 6 * 3'600'000'000'000;

struct Robot {
  const char* name;
  SensorModel sensor;
};

Robot RobotOf(int number, const FleetOptions& options) {
  const Robot kSound[] = {{"tug", SpinningLidar{}},
                          {"inspector", DepthCamera{.fov_deg = 87, .max_range_m = 8}},
                          {"forklift", SpinningLidar{.beams = 64, .columns = 512}},
                          {"sweeper", RosetteLidar{}},
                          {"picker", SpinningLidar{.beams = 16, .fov_deg = 30, .noise_m = 0.02}},
                          {"scout", SpinningLidar{.beams = 32, .columns = 900}}};
  if (number + 1 < options.robots) return kSound[number];
  Robot last = kSound[std::size(kSound) - 1];
  std::get<SpinningLidar>(last.sensor).range_scale += options.miscalibration;
  return last;
}

// A third to a half of the round of both aisles, from anywhere on it and in either direction.
Path PartOfRound(const Path& round, size_t scans, Random& random) {
  const double share = random.Uniform(0.33, 0.5);
  const double start = random.Uniform(0, 1 - share);
  const bool backwards = random.Uniform() < 0.5;
  Path part;
  for (size_t scan = 0; scan < scans; ++scan) {
    const double along =
        start + share * static_cast<double>(backwards ? scans - 1 - scan : scan) / scans;
    part.push_back(round[static_cast<size_t>(along * round.size())]);
    if (backwards) part.back().rotate(Eigen::AngleAxisd(EIGEN_PI, Eigen::Vector3d::UnitZ()));
  }
  return part;
}

}  // namespace

std::vector<FleetSession> Fleet(const FleetOptions& options) {
  constexpr int kRoundPoses = 400;
  const Place place = Warehouse(
      {.seed = options.seed, .sessions = options.changes + 1, .scans = kRoundPoses, .changes = 1});
  const int quiet = std::min(options.robots, options.sessions / 3);
  std::vector<FleetSession> sessions;
  for (int number = 0; number < options.sessions; ++number) {
    Random random(~options.seed, number + 1);
    const int changes =
        std::max(0, number + 1 - quiet) * options.changes / (options.sessions - quiet);
    const Robot robot = RobotOf(number % options.robots, options);
    SessionPlan plan = place.sessions[changes];
    plan.sensor = robot.sensor;
    plan.path = PartOfRound(
        plan.path, options.scans * (std::holds_alternative<DepthCamera>(robot.sensor) ? 2 : 1),
        random);
    plan.seed = random.Bits();
    plan.start_time_ns = place.sessions[0].start_time_ns + number * kSessionPeriodNs;
    // They localise in one map, which leaves a few centimetres.
    plan.pose_error = {0.005, 0.0005, 0.05, 0.002};
    const bool last = number % options.robots + 1 == options.robots;
    sessions.push_back({fmt::format("visit-{:02}", number + 1), robot.name,
                        last && options.miscalibration != 0, std::move(plan)});
  }
  return sessions;
}

}  // namespace revisit::simulation
