#include "proto/sensors.h"

#include <algorithm>

#include "proto/geometry.h"
#include "proto/names.h"

namespace revisit::proto {
namespace {

constexpr int kMaxSensors = 64;
constexpr int kMaxMountedCameras = 16;

// The API's enums are the model's, after a first value for "unspecified".
static_assert(static_cast<int>(SensorKind::kSurvey) + 1 == v1::SENSOR_KIND_SURVEY);

v1::PinholeCamera CameraToProto(const PinholeCamera& camera) {
  v1::PinholeCamera message;
  message.set_width_px(camera.width_px);
  message.set_height_px(camera.height_px);
  message.set_fx_px(camera.fx_px);
  message.set_fy_px(camera.fy_px);
  message.set_cx_px(camera.cx_px);
  message.set_cy_px(camera.cy_px);
  message.mutable_distortion()->Add(camera.distortion.begin(), camera.distortion.end());
  return message;
}

Status ReadCamera(const v1::PinholeCamera& message, std::optional<PinholeCamera>& camera) {
  camera = {message.width_px(), message.height_px(), message.fx_px(),
            message.fy_px(),    message.cx_px(),     message.cy_px()};
  if (message.distortion_size() > std::ssize(camera->distortion)) {
    return InvalidArgument("distortion: takes at most five values, k1 k2 p1 p2 k3");
  }
  std::ranges::copy(message.distortion(), camera->distortion.begin());
  return {};
}

Status ReadPose(const v1::Pose& message, Eigen::Isometry3d& pose) {
  REVISIT_ASSIGN(pose, FromProto(message));
  return {};
}

Status ReadMountedCamera(const v1::MountedCamera& message, MountedCamera& mounted) {
  std::optional<PinholeCamera> camera;
  REVISIT_TRY(ReadCamera(message.camera(), camera).Within("camera"));
  mounted.camera = *camera;
  return ReadPose(message.sensor_from_camera(), mounted.T_sensor_camera)
      .Within("sensor_from_camera");
}

Status ReadImu(const v1::MountedImu& message, MountedImu& imu) {
  imu.gyro_noise_density = message.gyro_noise_density();
  imu.gyro_random_walk = message.gyro_random_walk();
  imu.accelerometer_noise_density = message.accelerometer_noise_density();
  imu.accelerometer_random_walk = message.accelerometer_random_walk();
  return ReadPose(message.sensor_from_imu(), imu.T_sensor_imu).Within("sensor_from_imu");
}

v1::MountedImu ImuToProto(const MountedImu& imu) {
  v1::MountedImu message;
  *message.mutable_sensor_from_imu() = ToProto(imu.T_sensor_imu);
  message.set_gyro_noise_density(imu.gyro_noise_density);
  message.set_gyro_random_walk(imu.gyro_random_walk);
  message.set_accelerometer_noise_density(imu.accelerometer_noise_density);
  message.set_accelerometer_random_walk(imu.accelerometer_random_walk);
  return message;
}

Result<Sensor> SensorFromProto(const v1::Sensor& message) {
  REVISIT_TRY(ValidateName(message.name()).Within("name"));
  if (message.kind() == v1::SENSOR_KIND_UNSPECIFIED || !v1::SensorKind_IsValid(message.kind())) {
    return InvalidArgument("kind: must be a lidar, a depth camera, a stereo camera or a survey");
  }
  Sensor sensor{.name = message.name(),
                .kind = static_cast<SensorKind>(message.kind() - 1),
                .min_range_m = message.min_range_m(),
                .max_range_m = message.max_range_m(),
                .no_return_is_free = message.no_return_is_free()};
  if (message.depth_units_per_m() != 0) sensor.depth_units_per_m = message.depth_units_per_m();
  if (message.has_body_from_sensor()) {
    REVISIT_TRY(
        ReadPose(message.body_from_sensor(), sensor.T_body_sensor).Within("body_from_sensor"));
  }
  if (message.has_camera()) {
    REVISIT_TRY(ReadCamera(message.camera(), sensor.camera).Within("camera"));
  }
  if (message.has_right_camera()) {
    REVISIT_TRY(ReadCamera(message.right_camera(), sensor.right_camera).Within("right_camera"));
  }
  if (sensor.kind == SensorKind::kStereoCamera) {
    REVISIT_TRY(ReadPose(message.left_from_right(), sensor.T_left_right).Within("left_from_right"));
  }
  if (message.has_imu()) REVISIT_TRY(ReadImu(message.imu(), sensor.imu.emplace()).Within("imu"));
  if (message.mounted_cameras_size() > kMaxMountedCameras) {
    return InvalidArgument("mounted_cameras: a sensor has at most " +
                           std::to_string(kMaxMountedCameras));
  }
  for (const v1::MountedCamera& mounted : message.mounted_cameras()) {
    REVISIT_TRY(ReadMountedCamera(mounted, sensor.mounted_cameras.emplace_back())
                    .Within("mounted_cameras"));
  }
  REVISIT_TRY(ValidateSensor(sensor));
  return sensor;
}

}  // namespace

v1::Sensor ToProto(const Sensor& sensor) {
  v1::Sensor message;
  message.set_name(sensor.name);
  message.set_kind(static_cast<v1::SensorKind>(static_cast<int>(sensor.kind) + 1));
  *message.mutable_body_from_sensor() = ToProto(sensor.T_body_sensor);
  message.set_min_range_m(sensor.min_range_m);
  message.set_max_range_m(sensor.max_range_m);
  message.set_no_return_is_free(sensor.no_return_is_free);
  message.set_depth_units_per_m(sensor.depth_units_per_m);
  if (sensor.camera) *message.mutable_camera() = CameraToProto(*sensor.camera);
  if (sensor.right_camera) {
    *message.mutable_right_camera() = CameraToProto(*sensor.right_camera);
    *message.mutable_left_from_right() = ToProto(sensor.T_left_right);
  }
  if (sensor.imu) *message.mutable_imu() = ImuToProto(*sensor.imu);
  for (const MountedCamera& mounted : sensor.mounted_cameras) {
    v1::MountedCamera& added = *message.add_mounted_cameras();
    *added.mutable_camera() = CameraToProto(mounted.camera);
    *added.mutable_sensor_from_camera() = ToProto(mounted.T_sensor_camera);
  }
  return message;
}

Result<std::vector<Sensor>> FromProto(const SensorMessages& sensors) {
  if (sensors.empty() || sensors.size() > kMaxSensors) {
    return InvalidArgument("sensors: a session has from 1 to " + std::to_string(kMaxSensors));
  }
  std::vector<Sensor> read;
  for (const v1::Sensor& message : sensors) {
    const std::string field = "sensors[" + std::to_string(read.size()) + "]";
    Result<Sensor> sensor = SensorFromProto(message);
    if (!sensor.ok()) return sensor.status().Within(field);
    if (std::ranges::find(read, sensor->name, &Sensor::name) != read.end()) {
      return InvalidArgument(field + ": name: two sensors are called " + Quoted(sensor->name));
    }
    read.push_back(*std::move(sensor));
  }
  return read;
}

}  // namespace revisit::proto
