#include "algorithms/alignment/checks/mistakes.h"

#include <fmt/format.h>

#include <numbers>

#include "algorithms/geometry/mounts.h"

namespace revisit::checks {
namespace {

using GivenPose = const Eigen::Isometry3d&;

// The mistake of a recorded pose, which the reading has since inverted or mounted.
Mistake InRecordedPose(Mistake mistake, const PoseReading& reading) {
  const Eigen::Isometry3d T_sensor_body =
      reading.T_body_sensor.value_or(Eigen::Isometry3d::Identity()).inverse();
  mistake.corrected = [=, correct = mistake.corrected](GivenPose given) {
    const Eigen::Isometry3d T_world_body = given * T_sensor_body;
    return reading.SensorPose(
        correct(reading.invert_poses ? T_world_body.inverse() : T_world_body));
  };
  return mistake;
}

// Reads the quaternion's four numbers again, each `shift` places on.
Mistake OtherQuaternionOrder(std::string_view order, int shift) {
  return {fmt::format("the quaternions are in the order {}", order),
          fmt::format("add --quaternion {}", order), [shift](GivenPose pose) {
            const Eigen::Vector4d read = Eigen::Quaterniond(pose.linear()).coeffs();
            const Eigen::Vector4d meant =
                read(std::array{shift, (shift + 1) % 4, (shift + 2) % 4, (shift + 3) % 4});
            return Eigen::Translation3d(pose.translation()) * Eigen::Quaterniond(meant);
          }};
}

void AddTurnedAxes(std::vector<Mistake>& mistakes) {
  mistakes.push_back({"the poses have x forward, and the scans have z forward as a camera does",
                      "add --mount optical", [](GivenPose pose) { return pose * OpticalMount(); }});
  std::vector<Eigen::Matrix3d> turns = {Eigen::Matrix3d::Identity(), OpticalMount().linear()};
  for (int quarters = 0; quarters < 64; ++quarters) {
    const Eigen::Vector3i degrees =
        90 * Eigen::Vector3i(quarters & 3, quarters >> 4, quarters >> 2 & 3);
    const Eigen::Matrix3d turn = RollPitchYaw(degrees.cast<double>());
    if (std::ranges::any_of(
            turns, [&](const Eigen::Matrix3d& known) { return known.isApprox(turn, 1e-6); }))
      continue;
    turns.push_back(turn);
    mistakes.push_back({"the poses and the scans have different axes",
                        fmt::format("add --mount 0,0,0,{}", fmt::join(degrees, ",")),
                        [turn](GivenPose pose) { return pose * Eigen::Isometry3d(turn); }});
  }
}

// Depth that is too large by some factor fits a path that is longer by the same.
void AddDepthScales(double units_per_m, std::vector<Mistake>& mistakes) {
  for (const double meant : {1000.0, 5000.0, 10000.0, 4000.0, 256.0, 100.0}) {
    if (meant == units_per_m) continue;
    mistakes.push_back({fmt::format("depth has {} units per metre, not {}", meant, units_per_m),
                        fmt::format("add --depth-scale {}", meant), [=](Eigen::Isometry3d pose) {
                          pose.translation() *= meant / units_per_m;
                          return pose;
                        }});
  }
}

}  // namespace

std::vector<Mistake> UsualMistakes(const Sensor& sensor, const PoseReading& reading) {
  const Mistake inverted{"the poses are inverted",
                         reading.invert_poses ? "leave out --invert-poses" : "add --invert-poses",
                         [](GivenPose pose) { return pose.inverse(); }};
  std::vector<Mistake> mistakes;
  for (const Mistake& mistake :
       {inverted, OtherQuaternionOrder("wxyz", 1), OtherQuaternionOrder("xyzw", 3)}) {
    mistakes.push_back(InRecordedPose(mistake, reading));
  }
  if (sensor.kind == SensorKind::kDepthCamera) {
    AddDepthScales(sensor.depth_units_per_m, mistakes);
  } else {
    mistakes.push_back({"the points are in the world's frame already", "add --points-frame world",
                        [](GivenPose) { return Eigen::Isometry3d::Identity(); }});
  }
  if (!reading.T_body_sensor) AddTurnedAxes(mistakes);
  return mistakes;
}

}  // namespace revisit::checks
