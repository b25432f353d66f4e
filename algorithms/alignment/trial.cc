#include "algorithms/alignment/trial.h"

#include "algorithms/alignment/refine_poses.h"
#include "algorithms/alignment/site_reference.h"
#include "algorithms/alignment/stereo/register_to_prior.h"
#include "algorithms/layers/surface/surface_layer.h"

namespace revisit {
namespace {

// The stiffness of a trajectory that moves as one body, that bends, and that gives at each scan.
constexpr double kRigid = 1e5;
constexpr double kBending = 200;
constexpr double kSupple = 20;

constexpr size_t kMostSiteWitnesses = 3;

// A session while its poses are being refined.
struct Refining {
  Refining(const SampledSession& of, const LocalPoses& start)
      : sampled(of),
        origin_m(start.origin_m),
        extrusion(of.views.Extrusion(start.T_local_sensor)),
        chain(start.T_local_sensor, of.views.sampling().typical_range_m / 2, extrusion) {}

  PlaneMap OwnMap() const {
    return PlaneMap(GatherSamples(sampled.samples, chain.poses(), kPatchCells * sampled.cell_m()),
                    extrusion);
  }

  Status Refine(const PlaneMap& map, const PlaneMap* fallback, const RefineRound& round,
                const Progress& progress) {
    REVISIT_ASSIGN(residual_m, RefinePoses(sampled.samples, map, fallback, round, chain, progress));
    return {};
  }

  // Returns the session's own surface.
  Result<PlaneMap> FitScans(const PlaneMap& coarse, const PlaneMap& fine, Progress& progress) {
    const float cell_m = sampled.cell_m();
    REVISIT_TRY(Refine(coarse, nullptr, {10, 200, 8 * cell_m, kRigid}, progress));
    REVISIT_TRY(Refine(coarse, nullptr, {5, 300, 4 * cell_m, kBending}, progress));
    REVISIT_TRY(Refine(fine, nullptr, {6, 500, 2 * cell_m, kBending}, progress));
    REVISIT_TRY(Refine(fine, nullptr, {4, 1000, cell_m, kSupple}, progress));
    // Where the site was never seen, the scans have to agree with each other.
    PlaneMap own = OwnMap();
    REVISIT_TRY(Refine(fine, &own, {3, 1500, 0.7f * cell_m, kSupple}, progress));
    return own;
  }

  // Likewise. One keyframe's depth is too noisy to be fitted alone, and its odometry drifts far.
  Result<PlaneMap> FitKeyframes(const PriorMap& map, Progress& progress) {
    REVISIT_ASSIGN(PriorFit fit, RegisterToPrior(sampled, chain.poses(), map, progress));
    chain =
        PoseChain(std::move(fit.poses), sampled.views.sampling().typical_range_m / 2, extrusion);
    residual_m = fit.residual_m;
    warnings = std::move(fit.warnings);
    return OwnMap();
  }

  Alignment ToAlignment(const Eigen::Vector3d& up) const {
    Alignment alignment{.up = up, .residual_m = residual_m, .warnings = warnings};
    for (const Eigen::Isometry3d& pose : chain.poses()) {
      alignment.T_site_sensor.push_back(Eigen::Translation3d(origin_m) * pose);
    }
    return alignment;
  }

  // Some of the samples, about the origin.
  std::vector<Eigen::Vector3f> Region() const {
    std::vector<Eigen::Vector3f> region_m;
    for (size_t scan = 0; scan < sampled.samples.size(); ++scan) {
      const Eigen::Isometry3f pose = chain.poses()[scan].cast<float>();
      for (size_t i = 0; i < sampled.samples[scan].size(); i += 8)
        region_m.push_back(pose * sampled.samples[scan][i]);
    }
    return region_m;
  }

  const SampledSession& sampled;
  Eigen::Vector3d origin_m;
  std::optional<Eigen::Vector3f> extrusion;
  PoseChain chain;
  double residual_m = 0;
  std::vector<std::string> warnings;
};

// The side of the site's patches. A prior map may be far sparser than a stereo camera's points.
Result<float> SitePatchM(const SampledSession& sampled, Session& first_session,
                         Progress& progress) {
  const float patch_m = kPatchCells * sampled.cell_m();
  if (sampled.odometry == nullptr) return patch_m;
  const auto no_tile = [](const Eigen::AlignedBox3f&) { return false; };
  REVISIT_ASSIGN(const Surface summary, LoadSurface(first_session, {0, 0, 0}, no_tile, progress));
  return std::max(patch_m, 1.5f * summary.cell_m);
}

}  // namespace

Result<Alignment> TightenAlone(const SampledSession& sampled,
                               const Eigen::Isometry3d& T_site_session, Progress& progress) {
  progress.BeginStage("align");
  Refining session(sampled, LocalPoses::Of(sampled.T_session_sensor, T_site_session));
  for (const float tolerance_cells : {1.5f, 0.7f}) {
    if (sampled.odometry != nullptr) break;  // It is more exact than the depth.
    REVISIT_TRY(session.Refine(session.OwnMap(), nullptr,
                               {3, 1000, tolerance_cells * sampled.cell_m(), kSupple}, progress));
    session.chain.KeepGivenFrame();
  }
  return session.ToAlignment(UpOf(sampled, {session.origin_m, session.chain.poses()}));
}

Result<Trial> TryPlacement(const SampledSession& sampled, const Eigen::Isometry3d& T_site_session,
                           std::span<Session* const> placed, Witnesses witnesses,
                           Progress& progress) {
  Refining session(sampled, LocalPoses::Of(sampled.T_session_sensor, T_site_session));
  REVISIT_ASSIGN(const float patch_m, SitePatchM(sampled, *placed.front(), progress));
  REVISIT_ASSIGN(
      const MomentGrid reference,
      GatherSiteReference(placed, session.origin_m, session.Region(), patch_m, progress));

  progress.BeginStage("align");
  const PlaneMap coarse(reference.Coarsened(3), session.extrusion);
  const PlaneMap fine(reference, session.extrusion);
  const Eigen::Vector3d& up = placed.front()->alignment.value().up;
  REVISIT_ASSIGN(const PlaneMap own, sampled.odometry
                                         ? session.FitKeyframes({coarse, fine, up}, progress)
                                         : session.FitScans(coarse, fine, progress));

  Trial trial{session.ToAlignment(up)};
  Session trying = sampled.session;
  trying.alignment = trial.alignment;
  const bool ask_site = witnesses == Witnesses::kAllRays || !sampled.views.has_rays();
  const AgreementCheck check = {
      .origin_m = session.origin_m,
      .cell_m = patch_m / kPatchCells,
      .own_surface = own,
      .site_surface = fine,
      .own = trying,
      .site = placed.first(ask_site ? std::min(kMostSiteWitnesses, placed.size()) : 0)};
  REVISIT_ASSIGN(trial.agreement, MeasureAgreement(check, progress));
  return trial;
}

}  // namespace revisit
