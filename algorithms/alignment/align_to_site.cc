#include "algorithms/alignment/align_to_site.h"

#include <fmt/format.h>

#include "algorithms/alignment/refine_poses.h"
#include "algorithms/alignment/site_reference.h"
#include "algorithms/alignment/up_direction.h"

namespace revisit {
namespace {

// The stiffness of a trajectory that moves as one body, that bends, and that gives at each scan.
constexpr double kRigid = 1e5;
constexpr double kBending = 200;
constexpr double kSupple = 20;

constexpr double kLeastOverlap = 0.03;
constexpr double kWidestSessionCells = 1e6;  // Floats still resolve a tenth of a cell there.

// A visit while it is being aligned, in the frame that has the site's axes and `origin_m`.
struct AligningVisit {
  Eigen::Vector3d origin_m;
  std::vector<ScanSamples> samples;
  PoseChain chain;
  std::optional<Eigen::Vector3f> extrusion;
  float cell_m;

  PlaneMap OwnMap() const {
    return PlaneMap(GatherSamples(samples, chain.poses(), kPatchCells * cell_m), extrusion);
  }
};

Result<std::vector<Eigen::Isometry3d>> GivenSensorPoses(const Visit& visit, float cell_m) {
  std::vector<Eigen::Isometry3d> poses;
  for (const ScanHeader& header : visit.scans->headers()) {
    const auto fault = [&](std::string_view what) {
      return InvalidArgument(
          fmt::format("session '{}', scan {}: {}", visit.name, poses.size(), what));
    };
    if (!header.T_session_body) return fault("it has no pose");
    const Eigen::Isometry3d pose =
        *header.T_session_body * visit.scans->sensors()[header.sensor].T_body_sensor;
    const double away_m = poses.empty() ? 0 : (pose.translation() - poses[0].translation()).norm();
    if (away_m > kWidestSessionCells * cell_m) {
      return fault(
          fmt::format("it is {:.0f} m from the first scan; are the poses in metres?", away_m));
    }
    poses.push_back(pose);
  }
  return poses;
}

// Aligns each scan with the surface that all of them make, without moving the frame.
Result<Fit> Tighten(AligningVisit& visit, const Progress& progress) {
  Fit fit;
  for (const float tolerance_cells : {1.5f, 0.7f}) {
    const RefineRound round = {3, 1000, tolerance_cells * visit.cell_m, kSupple};
    REVISIT_ASSIGN(
        fit, RefinePoses(visit.samples, visit.OwnMap(), nullptr, round, visit.chain, progress));
    visit.chain.KeepGivenFrame();
  }
  return fit;
}

// From coarse and rigid to fine and scan by scan, since drift is not rigid.
Result<Fit> FitToReference(AligningVisit& visit, const MomentGrid& reference,
                           const Progress& progress) {
  const PlaneMap coarse(reference.Coarsened(3), visit.extrusion);
  const PlaneMap fine(reference, visit.extrusion);
  const float cell_m = reference.voxel_m() / kPatchCells;
  const auto refine = [&](const PlaneMap& map, const PlaneMap* fallback, const RefineRound& round) {
    return RefinePoses(visit.samples, map, fallback, round, visit.chain, progress);
  };
  REVISIT_TRY(refine(coarse, nullptr, {10, 200, 8 * cell_m, kRigid}).status());
  REVISIT_TRY(refine(coarse, nullptr, {5, 300, 4 * cell_m, kBending}).status());
  REVISIT_TRY(refine(fine, nullptr, {6, 500, 2 * cell_m, kBending}).status());
  REVISIT_TRY(refine(fine, nullptr, {4, 1000, cell_m, kSupple}).status());
  // Where the site was never seen, the scans have to agree with each other.
  const PlaneMap own = visit.OwnMap();
  return refine(fine, &own, {3, 1500, 0.7f * cell_m, kSupple});
}

Result<MomentGrid> ReferenceAround(const AligningVisit& visit, std::span<Visit* const> placed,
                                   Progress& progress) {
  std::vector<Eigen::Vector3f> region_m;
  for (size_t scan = 0; scan < visit.samples.size(); ++scan) {
    const Eigen::Isometry3f pose = visit.chain.poses()[scan].cast<float>();
    for (size_t i = 0; i < visit.samples[scan].size(); i += 8) {
      region_m.push_back(pose * visit.samples[scan][i]);
    }
  }
  return GatherSiteReference(placed, visit.origin_m, region_m, kPatchCells * visit.cell_m,
                             progress);
}

Eigen::Vector3d UpOf(const AligningVisit& visit, const VisitViews& views) {
  Eigen::Vector3d rough = 1e-6 * Eigen::Vector3d::UnitZ();
  for (size_t scan = 0; scan < views.size(); ++scan) {
    rough += visit.chain.poses()[scan].linear() * UsualUp(views.SensorOf(scan).kind);
  }
  const MomentGrid grid =
      GatherSamples(visit.samples, visit.chain.poses(), 2 * kPatchCells * visit.cell_m);
  return EstimateUp(PlaneMap(grid, visit.extrusion).planes(), rough.normalized());
}

}  // namespace

Status AlignToSite(Visit& visit, std::span<Visit* const> placed, Progress& progress) {
  progress.BeginStage("decode");
  REVISIT_ASSIGN(VisitViews* const views, VisitViews::Of(visit));
  const Sampling& sampling = views->sampling();
  REVISIT_ASSIGN(std::vector<Eigen::Isometry3d> given, GivenSensorPoses(visit, sampling.cell_m));
  const Eigen::Vector3d origin_m = given.front().translation();
  for (Eigen::Isometry3d& pose : given) pose.translation() -= origin_m;
  REVISIT_ASSIGN(std::vector<ScanSamples> samples, SampleScans(*views, progress));
  AligningVisit aligning{origin_m, std::move(samples),
                         PoseChain(given, sampling.typical_range_m / 2, views->Extrusion(given)),
                         views->Extrusion(given), sampling.cell_m};

  Alignment alignment;
  REVISIT_ASSIGN(const MomentGrid reference, ReferenceAround(aligning, placed, progress));
  progress.BeginStage("align");
  Fit fit;
  if (reference.size() > 0) {
    const PoseChain unmoved = aligning.chain;
    REVISIT_ASSIGN(fit, FitToReference(aligning, reference, progress));
    if (fit.overlap < kLeastOverlap) aligning.chain = unmoved;
  }
  if (fit.overlap < kLeastOverlap) {
    REVISIT_ASSIGN(fit, Tighten(aligning, progress));
    if (!placed.empty()) {
      alignment.warnings.push_back(fmt::format(
          "session '{}' shares no surface with the site's earlier sessions, so its poses were "
          "taken as given",
          visit.name));
    }
  }

  alignment.up = placed.empty() ? UpOf(aligning, *views) : placed.front()->alignment.value().up;
  alignment.residual_m = fit.residual_m;
  for (const Eigen::Isometry3d& pose : aligning.chain.poses()) {
    alignment.T_site_sensor.push_back(Eigen::Translation3d(origin_m) * pose);
  }
  visit.alignment = std::move(alignment);
  return {};
}

}  // namespace revisit
