#include "algorithms/stereo/odometry/estimate_motion.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "algorithms/pipeline/parallel.h"
#include "algorithms/stereo/odometry/estimator.h"

namespace revisit::stereo {
namespace {

constexpr double kFirstMomentsS = 0.5;

struct Footage {
  const ScanSource& scans;
  const std::vector<uint32_t>& pairs;
  const Sensor& sensor;
  Rectifier rectifier;

  int64_t TimeNs(size_t pair) const { return scans.headers()[pairs[pair]].time_ns; }
};

// In the rig's frame. Stated noise is measured at rest, and a robot shakes.
MountedImu WorkingImu(const MountedImu& stated, const Rig& rig) {
  constexpr double kShaking = 3;
  const auto noise = [](double given, double usual) {
    return kShaking * (given > 0 ? given : usual);
  };
  return {rig.T_sensor_rig.inverse() * stated.T_sensor_imu, noise(stated.gyro_noise_density, 5e-4),
          noise(stated.gyro_random_walk, 5e-5), noise(stated.accelerometer_noise_density, 5e-3),
          noise(stated.accelerometer_random_walk, 1e-3)};
}

// The mean reading of the accelerometer as the session starts, in the sensor's frame.
Result<std::optional<Eigen::Vector3d>> FirstAcceleration(const Footage& footage) {
  Eigen::Vector3d sum_m_s2 = Eigen::Vector3d::Zero();
  double count = 0;
  for (size_t i = 0; i < footage.pairs.size(); ++i) {
    if (i > 1 && SecondsBetween(footage.TimeNs(0), footage.TimeNs(i)) > kFirstMomentsS) break;
    REVISIT_ASSIGN(const StereoPair pair, ReadPair(footage.scans, footage.pairs[i]));
    for (const ImuReading& reading : pair.imu) sum_m_s2 += reading.acceleration_m_s2;
    count += pair.imu.size();
  }
  if (count == 0) return std::optional<Eigen::Vector3d>();
  return std::optional<Eigen::Vector3d>(footage.sensor.imu->T_sensor_imu.linear() * sum_m_s2 /
                                        count);
}

// The body's axis that is nearest to the top of the image, in the sensor's frame.
Eigen::Vector3d UpOfBody(const Sensor& sensor) {
  int axis = 0;
  sensor.T_body_sensor.linear().col(1).cwiseAbs().maxCoeff(&axis);
  const Eigen::Vector3d up = sensor.T_body_sensor.linear().row(axis);
  return up.y() < 0 ? up : -up;
}

// The sensor's pose when the body is at the origin, `up` is z, and the camera looks along x.
Eigen::Isometry3d StartingPose(const Sensor& sensor, const Eigen::Vector3d& up) {
  const bool looks_level = std::abs(up.z()) < 0.9;
  const Eigen::Vector3d ahead = looks_level ? Eigen::Vector3d::UnitZ() - up.z() * up
                                            : Eigen::Vector3d(up.cross(Eigen::Vector3d::UnitX()));
  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
  pose.linear() << ahead.normalized().transpose(), up.cross(ahead).normalized().transpose(),
      up.transpose();
  pose.translation() = -(pose.linear() * sensor.T_body_sensor.inverse().translation());
  return pose;
}

// Nothing if the IMU turns out to be wrong.
Result<std::optional<Odometry>> Run(const Footage& footage, bool with_imu,
                                    const Eigen::Vector3d& up, Progress& progress) {
  const Rig& rig = footage.rectifier.rig();
  Estimator estimator(rig,
                      with_imu ? std::optional(WorkingImu(*footage.sensor.imu, rig)) : std::nullopt,
                      StartingPose(footage.sensor, up) * rig.T_sensor_rig);
  Status added;
  std::atomic<bool> stopped = false;
  const size_t count = footage.pairs.size();
  REVISIT_TRY(ParallelThenInOrder(count, progress, [&](size_t i) -> Result<OrderedStep> {
    if (stopped) return OrderedStep([] {});
    REVISIT_ASSIGN(StereoPair read, ReadPair(footage.scans, footage.pairs[i]));
    const auto pair = std::make_shared<StereoPair>(std::move(read));
    const auto prepare = [&footage, pair, i](Eye eye) -> Result<Pyramid> {
      const Result<Image<uint8_t>> image = footage.rectifier.Rectify(*pair, eye);
      REVISIT_TRY(image.status().Within(fmt::format("scan {}", footage.pairs[i])));
      return Pyramid(*image);
    };
    REVISIT_ASSIGN(const Pyramid left, prepare(Eye::kLeft));
    return OrderedStep([&, pair, prepare, left, i] {
      if (stopped) return;
      added = estimator.Add({footage.TimeNs(i), left, [&] { return prepare(Eye::kRight); },
                             pair->imu, i + 1 == count});
      stopped = !added.ok() || estimator.DoubtsImu();
    });
  }));
  REVISIT_TRY(added);
  if (stopped) return std::optional<Odometry>();

  Odometry odometry = estimator.Finish();
  odometry.scans = footage.pairs;
  std::vector<Eigen::Isometry3d>& poses = odometry.T_session_sensor;
  for (Eigen::Isometry3d& pose : poses) pose = pose * rig.T_sensor_rig.inverse();
  // Gravity has tilted the first pose since.
  const Eigen::Isometry3d T_session_world =
      StartingPose(footage.sensor, poses.front().linear().row(2)) * poses.front().inverse();
  for (Eigen::Isometry3d& pose : poses) pose = T_session_world * pose;
  return std::optional(std::move(odometry));
}

// The odometry, or why the IMU cannot be used.
Result<std::variant<Odometry, std::string>> RunWithImu(const Footage& footage, Progress& progress) {
  REVISIT_ASSIGN(const std::optional<Eigen::Vector3d> felt_m_s2, FirstAcceleration(footage));
  if (felt_m_s2 && !(std::abs(felt_m_s2->norm() / kGravityMS2 - 1) < 0.5)) {
    return {
        fmt::format("it reads {:.3g} m/s^2 at the start, where gravity gives 9.8. Check its "
                    "units, and that gravity is left in",
                    felt_m_s2->norm())};
  }
  const Eigen::Vector3d up = felt_m_s2 ? felt_m_s2->normalized() : UpOfBody(footage.sensor);
  REVISIT_ASSIGN(std::optional<Odometry> odometry, Run(footage, /*with_imu=*/true, up, progress));
  if (odometry) return {*std::move(odometry)};
  return {std::string(
      "it tells of other motion than the images do. Check its pose on the camera, its clock, and "
      "that it reads radians per second")};
}

}  // namespace

Result<Odometry> EstimateMotion(const ScanSource& scans, const std::vector<uint32_t>& pairs,
                                Progress& progress) {
  const Sensor& sensor = scans.sensors()[scans.headers()[pairs.front()].sensor];
  REVISIT_ASSIGN(Rectifier rectifier, Rectifier::For(sensor));
  const Footage footage = {scans, pairs, sensor, std::move(rectifier)};
  for (size_t i = 1; i < pairs.size(); ++i) {
    if (footage.TimeNs(i) > footage.TimeNs(i - 1)) continue;
    return InvalidArgument(fmt::format(
        "scan {}: it is no later than the pair before it; pairs with no pose need their times",
        pairs[i]));
  }
  std::vector<std::string> warnings;
  if (sensor.imu) {
    REVISIT_ASSIGN(auto outcome, RunWithImu(footage, progress));
    if (auto* odometry = std::get_if<Odometry>(&outcome)) return std::move(*odometry);
    warnings.push_back("the IMU is not used: " + std::get<std::string>(outcome));
  }
  REVISIT_ASSIGN(std::optional<Odometry> odometry,
                 Run(footage, /*with_imu=*/false, UpOfBody(sensor), progress));
  odometry.value().warnings.insert(odometry->warnings.begin(), warnings.begin(), warnings.end());
  return *std::move(odometry);
}

}  // namespace revisit::stereo
