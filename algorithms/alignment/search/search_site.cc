#include "algorithms/alignment/search/search_site.h"

#include <algorithm>

#include "algorithms/alignment/refine_poses.h"
#include "algorithms/alignment/search/place_by_images.h"
#include "algorithms/alignment/search/place_by_shape.h"
#include "algorithms/alignment/site_reference.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

constexpr float kSearchCells = 2 * kPatchCells;
constexpr size_t kShapeGuesses = 60;
constexpr size_t kRigidSamples = 1500;
constexpr size_t kFullTrials = 5;

// How far apart two placements are: the distance between where they put the first scan, and the
// turn.
bool AreWithin(const Eigen::Isometry3d& a, const Eigen::Isometry3d& b, double distance_m,
               double turn_rad) {
  return (a.translation() - b.translation()).norm() < distance_m &&
         Eigen::AngleAxisd(a.linear() * b.linear().transpose()).angle() < turn_rad;
}

// The session as one rigid body, about its first scan, placed about the site's origin.
struct RigidGuess {
  Eigen::Isometry3d T_site_own;
  double fitting = 0;  // The share of its patches that lie on the site.
};

Status FitRigidly(const std::vector<ScanSamples>& body, const PlaneMap& coarse,
                  const PlaneMap& fine, double lever_m, RigidGuess& guess,
                  const Progress& progress) {
  PoseChain chain({guess.T_site_own}, lever_m, std::nullopt);
  for (const PlaneMap* map : {&coarse, &fine}) {
    REVISIT_TRY(
        RefinePoses(body, *map, nullptr, {10, kRigidSamples, map->voxel_m() / 2}, chain, progress)
            .status());
  }
  guess.T_site_own = chain.poses().front();
  const Eigen::Isometry3f pose = guess.T_site_own.cast<float>();
  for (const Eigen::Vector3f& point_m : body.front()) {
    const LocalPlane* plane = fine.Near(pose * point_m);
    guess.fitting += plane != nullptr &&
                     (plane->point_m - pose * point_m).norm() < fine.voxel_m() &&
                     std::abs(plane->SignedDistanceM(pose * point_m)) < fine.voxel_m() / 2;
  }
  return {};
}

// Guesses at T_site_session from both sources, each fitted as a rigid body, the best first.
Result<std::vector<Eigen::Isometry3d>> RankGuesses(const SampledSession& sampled,
                                                   std::span<Session* const> placed,
                                                   Progress& progress) {
  const LocalPoses own = LocalPoses::Of(sampled.T_session_sensor);
  const Eigen::Translation3d T_session_own(own.origin_m);
  const Eigen::Translation3d T_site_local(
      placed.front()->alignment->T_site_sensor.front().translation());
  const float voxel_m = kSearchCells * sampled.cell_m();
  const Eigen::Vector3f site_up = placed.front()->alignment->up.cast<float>();
  const std::optional<Eigen::Vector3f> extrusion = sampled.views.Extrusion(own.T_local_sensor);
  const std::optional<Eigen::Vector3f> site_extrusion =
      extrusion ? std::optional(site_up) : std::nullopt;

  REVISIT_ASSIGN(const std::vector<Eigen::Isometry3d> by_images,
                 GuessByImages(sampled, placed, progress));
  REVISIT_ASSIGN(const MomentGrid site,
                 GatherWholeSite(placed, T_site_local.vector(), voxel_m / 2, progress));
  progress.BeginStage("place");
  const PlaneMap fine(site, site_extrusion);
  const PlaneMap coarse(site.Coarsened(2), site_extrusion);
  const PlaneMap own_planes(GatherSamples(sampled.samples, own.T_local_sensor, voxel_m), extrusion);
  REVISIT_ASSIGN(const std::vector<Eigen::Isometry3f> by_shape,
                 GuessByShape({own_planes, UpOf(sampled, own).cast<float>()}, {coarse, site_up},
                              kShapeGuesses, progress));

  std::vector<RigidGuess> guesses;
  for (const Eigen::Isometry3d& pose : by_images)
    guesses.push_back({T_site_local.inverse() * pose * T_session_own});
  for (const Eigen::Isometry3f& pose : by_shape) {
    guesses.push_back({Eigen::Translation3d(pose.translation().cast<double>()) *
                       Eigen::Quaterniond(pose.linear().cast<double>()).normalized()});
  }
  std::vector<ScanSamples> body(1);
  for (size_t i = 0; i < own_planes.planes().size();
       i += 1 + own_planes.planes().size() / kRigidSamples) {
    body.front().push_back(own_planes.planes()[i].point_m);
  }
  REVISIT_TRY(ParallelFor(guesses.size(), progress, [&](size_t i) {
    return FitRigidly(body, coarse, fine, sampled.views.sampling().typical_range_m, guesses[i],
                      progress);
  }));
  std::ranges::stable_sort(guesses, std::greater{}, &RigidGuess::fitting);

  std::vector<Eigen::Isometry3d> ranked;
  for (const RigidGuess& guess : guesses)
    ranked.push_back(T_site_local * guess.T_site_own * T_session_own.inverse());
  return ranked;
}

}  // namespace

Result<std::vector<Trial>> SearchSite(const SampledSession& sampled,
                                      std::span<Session* const> placed,
                                      const std::optional<Eigen::Isometry3d>& near,
                                      Progress& progress) {
  const size_t middle = sampled.T_session_sensor.size() / 2;
  const Eigen::Isometry3d& middle_scan = sampled.T_session_sensor[middle];
  const auto same_as = [&](const Eigen::Isometry3d& pose) {
    return [&sampled, pose](const Eigen::Isometry3d& other) {
      return AreWithin(pose, other, 1.5 * kSearchCells * sampled.cell_m(), 0.15);
    };
  };

  REVISIT_ASSIGN(const std::vector<Eigen::Isometry3d> guesses,
                 RankGuesses(sampled, placed, progress));
  std::vector<Trial> trials;
  std::vector<Eigen::Isometry3d> started;  // Where each put the middle scan.
  std::vector<Eigen::Isometry3d> ended;
  for (const Eigen::Isometry3d& guess : guesses) {
    if (started.size() == kFullTrials) break;
    if (near && !AreWithin(guess * middle_scan, *near * middle_scan,
                           sampled.views.sampling().typical_range_m / 2, 0.6))
      continue;
    if (std::ranges::any_of(started, same_as(guess * middle_scan))) continue;
    started.push_back(guess * middle_scan);
    REVISIT_ASSIGN(Trial trial,
                   TryPlacement(sampled, guess, placed, Witnesses::kAllRays, progress));
    if (std::ranges::any_of(ended, same_as(trial.alignment.T_site_sensor[middle]))) continue;
    ended.push_back(trial.alignment.T_site_sensor[middle]);
    trials.push_back(std::move(trial));
  }
  std::ranges::stable_sort(trials, std::greater{}, [](const Trial& trial) {
    return trial.agreement.overlap * (1 - 3 * trial.agreement.conflict);
  });
  return trials;
}

}  // namespace revisit
