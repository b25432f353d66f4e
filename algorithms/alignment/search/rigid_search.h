#pragma once

#include <span>

#include "algorithms/alignment/sampled_session.h"

namespace revisit {

struct RigidGuess {
  Eigen::Isometry3d T_site_session;
  double fitting = 0;  // The share of the session's patches that lie on the site.
};

// The session as one rigid body and the whole site, both in coarse patches.
class RigidSearch {
 public:
  static constexpr float kVoxelCells = 2 * kPatchCells;

  static Result<RigidSearch> Prepare(const SampledSession& sampled,
                                     std::span<Session* const> placed, Progress& progress);

  // Guesses at T_site_session if the sensor was held in the usual way, and if it was not.
  Result<std::vector<Eigen::Isometry3d>> GuessUpright(Progress& progress) const;
  Result<std::vector<Eigen::Isometry3d>> GuessAnyAttitude(Progress& progress) const;

  // Fits the body from each guess. The best is first.
  Result<std::vector<RigidGuess>> Rank(std::span<const Eigen::Isometry3d> guesses,
                                       Progress& progress) const;

 private:
  RigidSearch(const SampledSession& sampled, const LocalPoses& own, const Alignment& site,
              const MomentGrid& site_grid);

  Result<std::vector<Eigen::Isometry3d>> GuessWithUp(const Eigen::Vector3f& own_up, size_t count,
                                                     Progress& progress) const;
  Result<RigidGuess> Fit(const Eigen::Isometry3d& T_site_session, const Progress& progress) const;

  double lever_m_;
  Eigen::Translation3d T_session_own_;  // The own patches are about the first scan,
  Eigen::Translation3d T_site_local_;   // and the site's about its first session's.
  Eigen::Vector3f own_up_;
  Eigen::Vector3f site_up_;
  std::optional<Eigen::Vector3f> extrusion_;
  PlaneMap own_;
  PlaneMap fine_;
  PlaneMap coarse_;
  std::vector<ScanSamples> body_;
};

}  // namespace revisit
