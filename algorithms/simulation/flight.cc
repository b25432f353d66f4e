#include "algorithms/simulation/flight.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <numbers>

#include "algorithms/geometry/inertial/imu_log.h"
#include "algorithms/geometry/inertial/preintegration.h"
#include "algorithms/geometry/rotation.h"
#include "algorithms/imaging/grey.h"
#include "algorithms/simulation/random.h"
#include "algorithms/simulation/rasteriser.h"
#include "algorithms/simulation/sensor_model.h"

namespace revisit::simulation {
namespace {

constexpr double kImageNoise = 0.02 * 255;

// The IMU is the body.
Sensor DescribeStereo(const StereoCamera& model) {
  Sensor sensor = DescribeSensor(DepthCamera{model.width_px, model.height_px, model.fov_deg, 0, 0});
  sensor.name = "stereo";
  sensor.kind = SensorKind::kStereoCamera;
  sensor.right_camera = sensor.camera;
  sensor.T_left_right.translation().x() = model.baseline_m;
  sensor.T_body_sensor.prerotate(RotationOfTurn({0, model.tilt_deg * std::numbers::pi / 180, 0}))
      .pretranslate(Eigen::Vector3d(0.2, model.baseline_m / 2, -0.05));
  if (model.imu_rate_hz > 0) {
    sensor.imu = {sensor.T_body_sensor.inverse(), 4e-4 * model.noise, 4e-5 * model.noise,
                  3e-3 * model.noise, 3e-4 * model.noise};
  }
  return sensor;
}

std::vector<ImuReading> SimulateImu(const FlightPlan& plan, const MountedImu& imu) {
  constexpr double kStepS = 1e-3;
  const double period_s = 1 / plan.camera.imu_rate_hz;
  Random random(plan.seed);
  const auto noise = [&](double sigma) {
    return Eigen::Vector3d{random.Normal(sigma), random.Normal(sigma), random.Normal(sigma)};
  };
  Eigen::Vector3d gyro_bias = noise(0.005 * plan.camera.noise);
  Eigen::Vector3d accelerometer_bias = noise(0.03 * plan.camera.noise);
  std::vector<ImuReading> readings;
  for (int i = 0; i * period_s <= plan.pairs / plan.camera.rate_hz; ++i) {
    const double time_s = i * period_s;
    const Eigen::Isometry3d past = plan.T_world_body(time_s - kStepS),
                            now = plan.T_world_body(time_s),
                            next = plan.T_world_body(time_s + kStepS);
    const Eigen::Vector3d force =
        (next.translation() - 2 * now.translation() + past.translation()) / (kStepS * kStepS) +
        Eigen::Vector3d(0, 0, kGravityMS2);
    gyro_bias += noise(imu.gyro_random_walk * std::sqrt(period_s));
    accelerometer_bias += noise(imu.accelerometer_random_walk * std::sqrt(period_s));
    readings.push_back({plan.start_time_ns + std::llround(1e9 * time_s),
                        TurnOfRotation(past.linear().transpose() * next.linear()) / (2 * kStepS) +
                            gyro_bias + noise(imu.gyro_noise_density / std::sqrt(period_s)),
                        now.linear().transpose() * force + accelerometer_bias +
                            noise(imu.accelerometer_noise_density / std::sqrt(period_s))});
  }
  return readings;
}

EncodedImage Expose(const Image<float>& scene, const Light& light, double noise, Random& random) {
  const double gain = light.gain.mean() * (1 + random.Normal(light.flicker));
  Image<uint8_t> image(scene.width, scene.height);
  std::ranges::transform(scene.pixels, image.pixels.begin(), [&](float level) {
    return static_cast<uint8_t>(
        std::lrint(std::clamp(gain * level + random.Normal(noise), 0.0, 255.0)));
  });
  return EncodeGreyJpeg(image);
}

}  // namespace

Flight::Flight(FlightPlan plan)
    : plan_(std::move(plan)),
      sensors_{DescribeStereo(plan_.camera)},
      rasteriser_(std::make_shared<Rasteriser>(plan_.scene)) {
  for (int i = 0; i < plan_.pairs; ++i) {
    headers_.push_back({plan_.start_time_ns + std::llround(1e9 * i / plan_.camera.rate_hz)});
  }
  if (sensors_[0].imu) readings_ = SimulateImu(plan_, *sensors_[0].imu);
}

Eigen::Isometry3d Flight::SensorPose(size_t index) const {
  return plan_.T_world_body(index / plan_.camera.rate_hz) * sensors_[0].T_body_sensor;
}

Result<ScanData> Flight::Read(size_t index) const {
  const Sensor& sensor = sensors_[0];
  Random random(plan_.seed, index + 1);
  const auto photograph = [&](const Eigen::Isometry3d& pose) {
    return Expose(rasteriser_->Draw(*sensor.camera, pose), plan_.scene.light,
                  kImageNoise * plan_.camera.noise, random);
  };
  const auto readings = ReadingsAfter(
      readings_, index == 0 ? INT64_MIN : headers_[index - 1].time_ns, headers_.at(index).time_ns);
  return ScanData(StereoPair{photograph(SensorPose(index)),
                             photograph(SensorPose(index) * sensor.T_left_right),
                             {readings.begin(), readings.end()}});
}

MemoryScanSource Record(const Flight& flight) {
  std::vector<Scan> scans(flight.headers().size());
  tbb::parallel_for(size_t{0}, scans.size(), [&](size_t i) {
    scans[i] = {flight.headers()[i], *flight.Read(i)};
  });
  return {flight.sensors(), std::move(scans)};
}

}  // namespace revisit::simulation
