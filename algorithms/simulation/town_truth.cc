#include <algorithm>

#include "algorithms/geometry/stereo_limits.h"
#include "algorithms/simulation/random.h"
#include "algorithms/simulation/rasteriser.h"
#include "algorithms/simulation/ray_caster.h"
#include "algorithms/simulation/town.h"

namespace revisit::simulation {
namespace {

constexpr double kTownSpacingM = 0.4;    // The paper's rho_p.
constexpr double kTownToleranceM = 3.2;  // Its th_ch.

// One point at a random place in each square of a face, with a survey's noise.
std::vector<Eigen::Vector3d> SampleFaces(const std::vector<Object>& objects,
                                         const Eigen::AlignedBox3d& region_m, Random random) {
  std::vector<Eigen::Vector3d> points_m;
  for (const Face& face : FacesOf(objects)) {
    const int columns = static_cast<int>(std::ceil(face.across_m.norm() / kTownSpacingM));
    const int rows = static_cast<int>(std::ceil(face.along_m.norm() / kTownSpacingM));
    const Eigen::Vector3d normal = face.normal();
    for (int square = 0; square < columns * rows; ++square) {
      const int row = square / columns;
      const double across = (square % columns + random.Uniform(0.25, 0.75)) / columns;
      const double along = (row + random.Uniform(0.25, 0.75)) / rows;
      const Eigen::Vector3d point_m = face.corner_m + across * face.across_m +
                                      along * face.along_m + random.Normal(0.01) * normal;
      if (region_m.contains(point_m)) points_m.push_back(point_m);
    }
  }
  return points_m;
}

bool IsUnder(const Object& object, const Eigen::Vector3d& point_m) {
  const Eigen::Array3d from_foot_m = object.T_world_object.inverse() * point_m;
  return (from_foot_m.abs() < object.parts[0].size_m.array() * Eigen::Array3d(0.49, 0.49, 0.5))
      .all();
}

// Those points of the object that a pair had in view, with nothing of the flown scene before them.
scoring::TrueSurface ObservedSurface(const Object& object, const Flight& flight) {
  const Sensor& sensor = flight.sensors()[0];
  const PinholeCamera& camera = *sensor.camera;
  std::vector<Eigen::Vector3d> unseen_m = SampleFaces(
      {object}, {Eigen::Vector3d::Constant(-INFINITY), Eigen::Vector3d::Constant(INFINITY)},
      Random(1));
  const double reach_m = stereo::ReachM(sensor);
  scoring::TrueSurface surface;
  const auto step = static_cast<size_t>(std::ceil(flight.plan().camera.rate_hz / 3));
  for (size_t pair = 0; pair < flight.headers().size(); pair += step) {
    const Eigen::Isometry3d pose = flight.SensorPose(pair);
    if ((pose.translation() - object.T_world_object.translation()).norm() > reach_m + 20) continue;
    const RayCaster caster(flight.plan().scene.objects, pose.translation().cast<float>());
    std::erase_if(unseen_m, [&](const Eigen::Vector3d& point_m) {
      const Eigen::Vector3d seen_m = pose.inverse() * point_m;
      const Eigen::Vector3f ray_m = (point_m - pose.translation()).cast<float>();
      const bool observed = seen_m.norm() < reach_m &&
                            std::abs(seen_m.x()) * camera.fx_px < camera.cx_px * seen_m.z() &&
                            std::abs(seen_m.y()) * camera.fy_px < camera.cy_px * seen_m.z() &&
                            caster.Cast(ray_m.normalized()).range_m > ray_m.norm() - 0.2F;
      if (observed) surface.points_m.push_back(point_m);
      return observed;
    });
  }
  constexpr size_t kFewestPoints = 200;
  surface.required = surface.points_m.size() >= kFewestPoints;
  return surface;
}

}  // namespace

MemoryScanSource SurveyOf(const Town& town) {
  constexpr double kMarginM = 50;
  Eigen::AlignedBox3d region_m;
  for (size_t pair = 0; pair < town.flight.headers().size(); ++pair) {
    region_m.extend(town.flight.SensorPose(pair).translation());
  }
  region_m = {region_m.min().array() - kMarginM, region_m.max().array() + kMarginM};
  region_m.min().z() = -0.1;
  const std::vector<Object>& objects = town.surveyed.objects;
  PointCloud cloud;
  for (const Eigen::Vector3d& point_m :
       SampleFaces(objects, region_m, Random(town.flight.plan().seed))) {
    const auto hides = [&](const Object& object) { return IsUnder(object, point_m); };
    if (point_m.z() < 0.1 && std::any_of(objects.begin() + 1, objects.end(), hides)) continue;
    cloud.points_m.emplace_back(point_m.cast<float>());
  }
  return {{{.name = "survey", .kind = SensorKind::kSurvey}},
          {{{.T_session_body = Eigen::Isometry3d::Identity()}, std::move(cloud)}}};
}

scoring::Truth TruthOf(const Town& town) {
  const Object& removed = *town.surveyed.Find("old-building");
  const Object& added = *town.flight.plan().scene.Find("new-building");
  return {.changes = {{ChangeKind::kRemoved, removed.name, ObservedSurface(removed, town.flight)},
                      {ChangeKind::kAdded, added.name, {}, ObservedSurface(added, town.flight)}},
          .tolerance_m = kTownToleranceM,
          .cell_m = kTownSpacingM,
          .judges_colour = false};
}

}  // namespace revisit::simulation
