#include "algorithms/alignment/search/rigid_search.h"

#include <algorithm>

#include "algorithms/alignment/refine_poses.h"
#include "algorithms/alignment/search/place_by_shape.h"
#include "algorithms/alignment/site_reference.h"
#include "algorithms/alignment/up_direction.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

constexpr size_t kUprightGuesses = 60;
constexpr size_t kGuessesPerAttitude = 20;
constexpr size_t kRigidSamples = 1500;

}  // namespace

Result<RigidSearch> RigidSearch::Prepare(const SampledSession& sampled,
                                         std::span<Session* const> placed, Progress& progress) {
  const Alignment& site = placed.front()->alignment.value();
  REVISIT_ASSIGN(const MomentGrid site_grid,
                 GatherWholeSite(placed, site.T_site_sensor.front().translation(),
                                 kVoxelCells / 2 * sampled.cell_m(), progress));
  progress.BeginStage("place");
  return RigidSearch(sampled, LocalPoses::Of(sampled.T_session_sensor), site, site_grid);
}

RigidSearch::RigidSearch(const SampledSession& sampled, const LocalPoses& own,
                         const Alignment& site, const MomentGrid& site_grid)
    : lever_m_(sampled.range_m()),
      T_session_own_(own.origin_m),
      T_site_local_(site.T_site_sensor.front().translation()),
      own_up_(UpOf(sampled, own).cast<float>()),
      site_up_(site.up.cast<float>()),
      extrusion_(sampled.views.Extrusion(own.T_local_sensor)),
      own_(GatherSamples(sampled.samples, own.T_local_sensor, kVoxelCells * sampled.cell_m()),
           extrusion_),
      fine_(site_grid, extrusion_ ? std::optional(site_up_) : std::nullopt),
      coarse_(site_grid.Coarsened(2), extrusion_ ? std::optional(site_up_) : std::nullopt),
      body_(1) {
  const std::vector<LocalPlane>& planes = own_.planes();
  for (size_t i = 0; i < planes.size(); i += 1 + planes.size() / kRigidSamples)
    body_.front().push_back(planes[i].point_m);
}

Result<std::vector<Eigen::Isometry3d>> RigidSearch::GuessWithUp(const Eigen::Vector3f& own_up,
                                                                size_t count,
                                                                Progress& progress) const {
  REVISIT_ASSIGN(const std::vector<Eigen::Isometry3f> local,
                 GuessByShape({own_, own_up}, {coarse_, site_up_}, count, progress));
  std::vector<Eigen::Isometry3d> guesses;
  for (const Eigen::Isometry3f& pose : local) {
    guesses.emplace_back(T_site_local_ * Eigen::Translation3d(pose.translation().cast<double>()) *
                         Eigen::Quaterniond(pose.linear().cast<double>()).normalized() *
                         T_session_own_.inverse());
  }
  return guesses;
}

Result<std::vector<Eigen::Isometry3d>> RigidSearch::GuessUpright(Progress& progress) const {
  return GuessWithUp(own_up_, kUprightGuesses, progress);
}

Result<std::vector<Eigen::Isometry3d>> RigidSearch::GuessAnyAttitude(Progress& progress) const {
  std::vector<Eigen::Isometry3d> guesses;
  for (const Eigen::Vector3f& up :
       extrusion_ ? std::vector<Eigen::Vector3f>{-own_up_} : MainDirections(own_.planes())) {
    if (up.dot(own_up_) > 0.99f) continue;
    REVISIT_ASSIGN(const auto more, GuessWithUp(up, kGuessesPerAttitude, progress));
    guesses.insert(guesses.end(), more.begin(), more.end());
  }
  return guesses;
}

Result<RigidGuess> RigidSearch::Fit(const Eigen::Isometry3d& T_site_session,
                                    const Progress& progress) const {
  PoseChain chain({T_site_local_.inverse() * T_site_session * T_session_own_}, lever_m_,
                  std::nullopt);
  for (const PlaneMap* map : {&coarse_, &fine_}) {
    const RefineRound round = {10, kRigidSamples, map->voxel_m() / 2};
    REVISIT_TRY(RefinePoses(body_, *map, nullptr, round, chain, progress).status());
  }
  RigidGuess guess{T_site_local_ * chain.poses().front() * T_session_own_.inverse()};
  const Eigen::Isometry3f pose = chain.poses().front().cast<float>();
  for (const Eigen::Vector3f& point_m : body_.front()) {
    const LocalPlane* plane = fine_.Near(pose * point_m);
    if (plane != nullptr && (plane->point_m - pose * point_m).norm() < fine_.voxel_m() &&
        std::abs(plane->SignedDistanceM(pose * point_m)) < fine_.voxel_m() / 2) {
      guess.fitting += 1.0 / body_.front().size();
    }
  }
  return guess;
}

Result<std::vector<RigidGuess>> RigidSearch::Rank(std::span<const Eigen::Isometry3d> guesses,
                                                  Progress& progress) const {
  std::vector<RigidGuess> ranked(guesses.size());
  REVISIT_TRY(ParallelFor(guesses.size(), progress, [&](size_t i) -> Status {
    REVISIT_ASSIGN(ranked[i], Fit(guesses[i], progress));
    return {};
  }));
  std::ranges::stable_sort(ranked, std::greater{}, &RigidGuess::fitting);
  return ranked;
}

}  // namespace revisit
