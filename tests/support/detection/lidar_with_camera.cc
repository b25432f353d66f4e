#include "tests/support/detection/lidar_with_camera.h"

namespace revisit {

MemoryScanSource RecordWithCamera(const simulation::SessionPlan& lidar_plan) {
  const Eigen::Translation3d above(0, 0, 0.1);
  simulation::SessionPlan camera_plan = lidar_plan;
  camera_plan.sensor = simulation::DepthCamera{.fov_deg = 80, .max_range_m = 30};
  for (Eigen::Isometry3d& pose : camera_plan.path) pose = pose * above;
  const simulation::SimulatedSession lidar(lidar_plan);
  const simulation::SimulatedSession camera(camera_plan);

  Sensor sensor = lidar.sensors().front();
  sensor.mounted_cameras = {
      {*camera.sensors().front().camera, above * camera.sensors().front().T_body_sensor}};
  std::vector<Scan> scans;
  for (size_t i = 0; i < lidar.headers().size(); ++i) {
    PointCloud cloud = std::get<PointCloud>(*lidar.Read(i));
    cloud.images = {*std::get<DepthFrame>(*camera.Read(i)).colour};
    scans.push_back({lidar.headers()[i], std::move(cloud)});
  }
  return {{sensor}, std::move(scans)};
}

}  // namespace revisit
