#include "algorithms/simulation/simulated_session.h"

#include <tbb/parallel_for.h>

#include "algorithms/imaging/codec.h"
#include "algorithms/scoring/truth.h"

namespace revisit::simulation {
namespace {

std::vector<Eigen::Vector3f> PointsInSensor(const SimulatedSession& session, size_t index) {
  ScanData data = *session.Read(index);
  if (auto* cloud = std::get_if<PointCloud>(&data)) return std::move(cloud->points_m);
  const Image<float> depth_m =
      *DecodeDepth(std::get<DepthFrame>(data).depth, session.sensors()[0].depth_units_per_m);
  const std::vector<Eigen::Vector3f> rays = RayDirections(session.plan().sensor, index);
  std::vector<Eigen::Vector3f> points_m;
  for (size_t i = 0; i < rays.size(); ++i) {
    if (depth_m.pixels[i] > 0) points_m.emplace_back(rays[i] * depth_m.pixels[i] / rays[i].z());
  }
  return points_m;
}

}  // namespace

SimulatedSession::SimulatedSession(SessionPlan plan)
    : plan_(std::move(plan)), sensors_{DescribeSensor(plan_.sensor)} {
  for (const Eigen::Isometry3d& pose : ReportedPath(plan_.path, plan_.pose_error, plan_.seed)) {
    headers_.push_back({.time_ns = plan_.start_time_ns + std::ssize(headers_) * plan_.period_ns,
                        .T_session_body = pose});
  }
}

ScanRays SimulatedSession::Rays(size_t index) const {
  return {plan_.scene.ObjectsAt(static_cast<double>(index) / plan_.path.size()), plan_.sensor,
          plan_.path.at(index) * sensors_[0].T_body_sensor, index};
}

Result<ScanData> SimulatedSession::Read(size_t index) const {
  return Render(Rays(index), plan_.sensor, plan_.scene.light, Random(plan_.seed, index + 1));
}

MemoryScanSource Record(const SimulatedSession& session) {
  std::vector<Scan> scans(session.headers().size());
  tbb::parallel_for(size_t{0}, scans.size(), [&](size_t i) {
    scans[i] = {session.headers()[i], *session.Read(i)};
  });
  return {session.sensors(), std::move(scans)};
}

MemoryScanSource Survey(const SimulatedSession& session, double spacing_m) {
  const Eigen::Translation3d origin(session.plan().pose_error.T_session_world.translation());
  std::vector<Eigen::Vector3d> merged_m;
  for (size_t i = 0; i < session.headers().size(); ++i) {
    const Eigen::Isometry3d T_origin_sensor = origin.inverse() *
                                              *session.headers()[i].T_session_body *
                                              session.sensors()[0].T_body_sensor;
    for (const Eigen::Vector3f& point_m : PointsInSensor(session, i)) {
      merged_m.push_back(T_origin_sensor * point_m.cast<double>());
    }
  }
  PointCloud cloud;
  for (const Eigen::Vector3d& point_m : scoring::Thin(merged_m, spacing_m)) {
    cloud.points_m.emplace_back(point_m.cast<float>());
  }
  const ScanHeader header{.time_ns = session.plan().start_time_ns,
                          .T_session_body = Eigen::Isometry3d(origin)};
  return {{{.name = "survey", .kind = SensorKind::kSurvey}}, {{header, std::move(cloud)}}};
}

}  // namespace revisit::simulation
