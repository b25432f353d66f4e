#include "algorithms/alignment/trial.h"

#include <algorithm>

#include "algorithms/alignment/refining.h"
#include "algorithms/alignment/site_reference.h"
#include "algorithms/layers/surface/surface_layer.h"

namespace revisit {
namespace {

constexpr size_t kMostSiteWitnesses = 3;
constexpr size_t kMostWallPoints = 3000;
constexpr double kHarmlessSlideCells = 0.5;
constexpr double kExplainedConflict =
    0.2;  // A motion that leaves more has fitted only a few things.

// The part of the site around a session, about the session's origin.
struct SitePart {
  PlaneMap coarse;
  PartedSurface fine;
  NoiseModel noise;
  Eigen::Vector3d up;
  std::span<Session* const> witnesses;
};

Result<SitePart> SiteAround(const SampledSession& sampled, const Refining& session,
                            std::span<Session* const> placed, Progress& progress) {
  const auto no_tile = [](const Eigen::AlignedBox3f&) { return false; };
  REVISIT_ASSIGN(const Surface summary, LoadSurface(*placed.front(), {0, 0, 0}, no_tile, progress));
  float patch_m = kPatchCells * sampled.cell_m();
  // A prior map may be far sparser than a stereo camera's points.
  if (sampled.odometry != nullptr) patch_m = std::max(patch_m, 1.5f * summary.cell_m);
  REVISIT_ASSIGN(
      const MomentGrid reference,
      GatherSiteReference(placed, session.origin_m(), session.Region(), patch_m, progress));
  progress.BeginStage("align");
  return SitePart{PlaneMap(reference.Coarsened(3), session.extrusion()),
                  PartedSurface(PlaneMap(reference, session.extrusion()), sampled.range_m()),
                  summary.noise, placed.front()->alignment.value().up,
                  placed.first(std::min(kMostSiteWitnesses, placed.size()))};
}

Result<Trial> FitAndMeasure(const SampledSession& sampled, Refining& session, const SitePart& site,
                            Start start, Progress& progress) {
  REVISIT_ASSIGN(PlaneMap own_map,
                 sampled.odometry
                     ? session.FitKeyframes({site.coarse, site.fine.map(), site.up}, progress)
                     : session.Settle(site.fine.map(), progress));
  const NoiseModel noise = session.NoiseAbout(own_map);
  const PartedSurface own(std::move(own_map), sampled.range_m());
  Trial trial{.alignment = session.ToAlignment(site.up),
              .contacts = FindContacts(sampled, session.poses(), site.fine, site.noise)};
  Session trying = sampled.session;
  trying.alignment = trial.alignment;
  Session* const own_witness[] = {&trying};
  const auto measure = [&](std::span<Session* const> site_witnesses) {
    return MeasureAgreement({own, noise, own_witness}, {site.fine, site.noise, site_witnesses},
                            session.origin_m(), progress);
  };

  // The site's scans may have to be decoded first, so they are asked only if there is a doubt.
  if (start == Start::kGiven && sampled.views.has_rays()) {
    REVISIT_ASSIGN(trial.agreement, measure({}));
    if (trial.agreement.conflict() <= kCleanConflict && trial.agreement.overlap > 0.5) return trial;
  }
  REVISIT_ASSIGN(trial.agreement, measure(site.witnesses));
  return trial;
}

// Whether all scans were taken from just where the site's first was.
bool IsFixedOnSite(const LocalPoses& poses, const Session& first) {
  const Eigen::Isometry3d pose =
      Eigen::Translation3d(-poses.origin_m) * first.alignment.value().T_site_sensor.front();
  return std::ranges::all_of(poses.T_local_sensor, [&](const Eigen::Isometry3d& other) {
    return TwistBetween(pose, other).norm() < 1e-3;
  });
}

std::vector<Eigen::Vector3d> WallPointsOf(const SitePart& site, const Eigen::Vector3d& origin_m) {
  const std::vector<LocalPlane>& planes = site.fine.map().planes();
  std::vector<Eigen::Vector3d> points_m;
  for (size_t i = 0; i < planes.size(); i += 1 + planes.size() / kMostWallPoints) {
    if (site.fine.IsStructure(planes[i]) &&
        std::abs(planes[i].normal.dot(site.up.cast<float>())) < 0.7f) {
      points_m.push_back(origin_m + planes[i].point_m.cast<double>());
    }
  }
  return points_m;
}

}  // namespace

Result<Trial> TryPlacement(const SampledSession& sampled, const Eigen::Isometry3d& T_site_session,
                           Start start, std::span<Session* const> placed, Progress& progress) {
  const LocalPoses first_poses = LocalPoses::Of(sampled.T_session_sensor, T_site_session);
  Refining session(sampled, first_poses);
  REVISIT_ASSIGN(const SitePart site, SiteAround(sampled, session, placed, progress));
  if (sampled.odometry == nullptr)
    REVISIT_TRY(session.Approach(site.coarse, site.fine.map(), progress));
  REVISIT_ASSIGN(Trial trial, FitAndMeasure(sampled, session, site, start, progress));

  // On a table or in a corridor, a fit can slide until some of what changed lines up. Unless it has
  // explained the misfit, it is made again, only along what the site holds, and only if the
  // structure was out of place.
  const Contacts at_start = FindContacts(sampled, first_poses, site.fine, site.noise);
  trial.gain = GainOf(sampled, at_start, trial.contacts);
  const bool explained = trial.agreement.conflict() <= kExplainedConflict;
  const bool needless = !explained && !trial.gain.structure;
  const bool objects_hold = explained && trial.gain.many_objects;
  const bool fixed = IsFixedOnSite(first_poses, *placed.front());
  const FreeDirections free =
      FreeDirectionsOf(at_start, trial.contacts, explained && !fixed, session.lever_m());
  const bool slid =
      !objects_hold && free.slide_m > (fixed ? 0 : kHarmlessSlideCells * sampled.cell_m());
  if (start == Start::kGiven && sampled.odometry == nullptr && (needless || slid)) {
    Refining tightened(sampled, first_poses);
    REVISIT_TRY(tightened.Tighten(progress));
    session = Refining(sampled, tightened.poses());
    session.Lock(needless ? TwistMatrix::Identity() : free.projector);
    if (trial.gain.structure) REVISIT_TRY(session.Approach(site.coarse, site.fine.map(), progress));
    REVISIT_ASSIGN(trial, FitAndMeasure(sampled, session, site, start, progress));
    trial.gain = GainOf(sampled, at_start, trial.contacts);
  }
  trial.site_walls_m = WallPointsOf(site, session.origin_m());
  return trial;
}

}  // namespace revisit
