#include "algorithms/detectors/sightline/doubts/doubts.h"

#include "algorithms/detectors/sightline/doubts/carried.h"
#include "algorithms/detectors/sightline/doubts/reflection.h"
#include "algorithms/detectors/sightline/doubts/standoff.h"
#include "algorithms/detectors/sightline/upright_fit.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::sightline {
namespace {

// All doubts are in log odds.
constexpr double kRuledOut = 12;

// As shares of the range: how far a bent scan may throw any surface, and a smooth one.
constexpr float kBendOfRange = 0.02f;
constexpr float kWarpOfRange = 0.1f;
constexpr float kFarthestStandoffCells = 24;

double Excess(double value) { return std::max(0.0, value); }

float NearestLookM(const Side& side, const Eigen::Vector3f& point_m) {
  if (!side.has_rays) return 0;
  const Eigen::Vector3d site_point_m = side.surface.origin_m + point_m.cast<double>();
  double nearest_m = INFINITY;
  for (const Eigen::Isometry3d& pose : side.session.alignment->T_site_sensor)
    nearest_m = std::min(nearest_m, (pose.translation() - site_point_m).norm());
  return static_cast<float>(nearest_m);
}

// A sensor that stays where it is bends both sessions alike.
bool AreFromOnePose(const Side& own, const Side& other) {
  const Eigen::Isometry3d back = own.session.alignment->T_site_sensor.front().inverse();
  const auto is_there = [&](const Eigen::Isometry3d& pose) {
    return (back * pose).translation().norm() < 3 * own.scale.cell_m &&
           Eigen::AngleAxisd((back * pose).linear()).angle() < 0.03;
  };
  return std::ranges::all_of(own.session.alignment->T_site_sensor, is_there) &&
         std::ranges::all_of(other.session.alignment->T_site_sensor, is_there);
}

// Its own session looked there more than once, and did not always find it.
double DoubtOfPassing(const Evidence& evidence, const Object& object,
                      const SightedObject& sighted) {
  double ended = 0;
  double passed = 0;
  for (const uint32_t surfel : object.core) {
    ended += 1.0 * evidence.own_votes[surfel].ended / object.core.size();
    passed += 1.0 * evidence.own_votes[surfel].passed / object.core.size();
  }
  const double looked_again = std::min(1.0, Excess(sighted.sightings.size() - 1.0) / 2);
  return 20 * looked_again * Excess(1.25 - ended) +
         35 * Excess(passed / (ended + 0.1) - 0.05) / std::max(1.0, ended / 3);
}

// How far noise alone can set two surfaces apart. A camera's grows with the square of the range,
// also where its surface was too rough for it to be measured.
float NoiseReachM(const Side& own, const SessionViews& views, float range_m) {
  const NoiseModel& noise = own.surface.noise;
  const float typical_m = views.sampling().typical_range_m;
  float sigma_m = noise.SigmaM(range_m);
  if (views.SensorOf(0).kind == SensorKind::kDepthCamera)
    sigma_m = std::max(sigma_m, noise.SigmaM(typical_m) * Square(range_m / typical_m));
  return 2 * own.margin().RadiusM(sigma_m, range_m) + 3 * (sigma_m - noise.SigmaM(range_m));
}

// From 1 if the object was seen from one place only, to 0 if from directions that differ widely.
double OneSidedness(const SightedObject& object) {
  constexpr float kWideRad = 0.25f;
  const Eigen::Vector3f middle_m = MeanOf(object.points_m);
  float widest_rad = 0;
  for (const Sighting& one : object.sightings) {
    const Sighting& best = object.sightings.front();
    if (2 * one.ended.size() < best.ended.size()) break;
    widest_rad = std::max(
        widest_rad,
        ((one.sensor_m - middle_m).normalized() - (best.sensor_m - middle_m).normalized()).norm());
  }
  return Excess(1 - widest_rad / kWideRad);
}

// `bent_range_m` is 0 if both sessions are bent alike.
double DoubtOfBending(const Side& own, const Side& other, const Evidence& evidence,
                      const Object& object, const SightedObject& sighted, float noise_m,
                      float bent_range_m) {
  const float bend_m = std::hypot(noise_m, kBendOfRange * bent_range_m);
  const float warp_m = std::min(std::max(kWarpOfRange * bent_range_m, bend_m),
                                kFarthestStandoffCells * own.scale.cell_m);
  const Standoff standoff = StandoffOf(own, other, evidence, object, warp_m);
  if (standoff.distance_m >= warp_m) return 0;
  // A warp is far wider than it is deep.
  Eigen::AlignedBox3f box;
  for (const uint32_t surfel : object.surfels) box.extend(own.PointM(surfel));
  const double flatness = std::clamp(box.diagonal().norm() / standoff.distance_m - 2.5, 0.0, 1.0);
  return 20 * Excess(1 - standoff.distance_m / bend_m) +
         20 * flatness * OneSidedness(sighted) * Excess(standoff.blending - 0.4);
}

}  // namespace

Status ScrutiniseObjects(const Side& own, const Side& other, const Evidence& evidence,
                         double min_confidence, std::vector<Object>& objects, Progress& progress) {
  const Indices chosen = IndicesWhere(
      objects.size(), [&](uint32_t i) { return objects[i].confidence >= min_confidence; });
  std::vector<Indices> cores;
  for (const uint32_t i : chosen) cores.push_back(objects[i].core);
  REVISIT_ASSIGN(const std::vector<SightedObject> sighted, FindSightings(own, cores, progress));
  REVISIT_ASSIGN(const SessionViews* const own_views, SessionViews::Of(own.session));
  REVISIT_ASSIGN(const SessionViews* const other_views, SessionViews::Of(other.session));
  const bool may_bend = !AreFromOnePose(own, other);

  for (size_t i = 0; i < chosen.size(); ++i) {
    REVISIT_TRY(progress.Check());
    Object& object = objects[chosen[i]];
    const float other_range_m = NearestLookM(other, MeanOf(sighted[i].points_m));
    // A thin thing fits between rays that come from afar.
    const double spread = other_range_m / other_views->sampling().typical_range_m;
    double doubt = 2.2 * Excess(std::log(spread / 1.5 + 1e-9));
    if (own.has_rays) doubt += DoubtOfPassing(evidence, object, sighted[i]);
    doubt += DoubtOfBending(own, other, evidence, object, sighted[i],
                            NoiseReachM(own, *own_views, sighted[i].range_m),
                            may_bend ? std::max(sighted[i].range_m, other_range_m) : 0);
    REVISIT_ASSIGN(const bool carried, IsCarried(own, other, sighted[i], progress));
    if (carried || IsReflection(own, evidence, sighted[i])) doubt += kRuledOut;
    const double odds = object.confidence / (1 - object.confidence) * std::exp(-doubt);
    object.confidence = odds / (1 + odds);
  }
  return {};
}

}  // namespace revisit::sightline
