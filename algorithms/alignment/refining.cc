#include "algorithms/alignment/refining.h"

namespace revisit {
namespace {

// The stiffness of a trajectory that moves as one body, that bends, and that gives at each scan.
constexpr double kRigid = 1e5;
constexpr double kBending = 200;
constexpr double kSupple = 20;

}  // namespace

Refining::Refining(const SampledSession& sampled, const LocalPoses& start)
    : sampled_(&sampled),
      origin_m_(start.origin_m),
      extrusion_(sampled.views.Extrusion(start.T_local_sensor)),
      chain_(start.T_local_sensor, lever_m(), extrusion_) {}

PlaneMap Refining::OwnMap() const {
  return PlaneMap(
      GatherSamples(sampled_->samples, chain_.poses(), kPatchCells * sampled_->cell_m()),
      extrusion_);
}

std::vector<Eigen::Vector3f> Refining::Region() const {
  std::vector<Eigen::Vector3f> region_m;
  for (size_t scan = 0; scan < sampled_->samples.size(); ++scan) {
    const Eigen::Isometry3f pose = chain_.poses()[scan].cast<float>();
    for (size_t i = 0; i < sampled_->samples[scan].size(); i += 8)
      region_m.push_back(pose * sampled_->samples[scan][i]);
  }
  return region_m;
}

NoiseModel Refining::NoiseAbout(const PlaneMap& own) const {
  std::vector<RangeError> errors;
  for (size_t scan = 0; scan < sampled_->probes.size(); ++scan) {
    const Eigen::Isometry3f pose = chain_.poses()[scan].cast<float>();
    const bool has_range = sampled_->views.SensorOf(scan).kind != SensorKind::kSurvey;
    for (const Eigen::Vector3f& probe_m : sampled_->probes[scan]) {
      const LocalPlane* plane = own.Near(pose * probe_m);
      if (plane == nullptr || plane->flatness < 0.2f) continue;
      errors.push_back({has_range ? probe_m.norm() : 0, plane->SignedDistanceM(pose * probe_m)});
    }
  }
  return FitNoiseModel(errors);
}

Status Refining::Refine(const PlaneMap& map, const PlaneMap* fallback, const RefineRound& round,
                        const Progress& progress) {
  REVISIT_ASSIGN(residual_m_,
                 RefinePoses(sampled_->samples, map, fallback, round, chain_, progress));
  return {};
}

Status Refining::Tighten(const Progress& progress) {
  if (sampled_->odometry != nullptr) return {};  // It is more exact than the depth.
  for (const float tolerance_cells : {1.5f, 0.7f}) {
    REVISIT_TRY(Refine(OwnMap(), nullptr, {3, 1000, tolerance_cells * sampled_->cell_m(), kSupple},
                       progress));
    chain_.KeepGivenFrame();
  }
  return {};
}

Status Refining::Approach(const PlaneMap& coarse, const PlaneMap& fine, const Progress& progress) {
  const float cell_m = sampled_->cell_m();
  REVISIT_TRY(Refine(coarse, nullptr, {10, 200, 8 * cell_m, kRigid}, progress));
  REVISIT_TRY(Refine(coarse, nullptr, {5, 300, 4 * cell_m, kBending}, progress));
  return Refine(fine, nullptr, {6, 500, 2 * cell_m, kBending}, progress);
}

Result<PlaneMap> Refining::Settle(const PlaneMap& fine, const Progress& progress) {
  const float cell_m = sampled_->cell_m();
  REVISIT_TRY(Refine(fine, nullptr, {4, 1000, cell_m, kSupple}, progress));
  // Where the site was never seen, the scans have to agree with each other.
  PlaneMap own = OwnMap();
  REVISIT_TRY(Refine(fine, &own, {3, 1500, 0.7f * cell_m, kSupple}, progress));
  return own;
}

Result<PlaneMap> Refining::FitKeyframes(const PriorMap& map, Progress& progress) {
  REVISIT_ASSIGN(PriorFit fit, RegisterToPrior(*sampled_, chain_.poses(), map, progress));
  chain_ = PoseChain(std::move(fit.poses), lever_m(), extrusion_);
  residual_m_ = fit.residual_m;
  warnings_ = std::move(fit.warnings);
  return OwnMap();
}

Alignment Refining::ToAlignment(const Eigen::Vector3d& up) const {
  Alignment alignment{.up = up, .residual_m = residual_m_, .warnings = warnings_};
  for (const Eigen::Isometry3d& pose : chain_.poses())
    alignment.T_site_sensor.push_back(Eigen::Translation3d(origin_m_) * pose);
  return alignment;
}

}  // namespace revisit
