#pragma once

#include "algorithms/alignment/refine_poses.h"
#include "algorithms/alignment/sampled_session.h"
#include "algorithms/alignment/stereo/register_to_prior.h"
#include "algorithms/layers/views/noise_model.h"

namespace revisit {

// A session while its poses are being refined. All maps are about origin_m().
class Refining {
 public:
  Refining(const SampledSession& sampled, const LocalPoses& start);

  const Eigen::Vector3d& origin_m() const { return origin_m_; }
  const std::optional<Eigen::Vector3f>& extrusion() const { return extrusion_; }
  double lever_m() const { return sampled_->range_m() / 2; }
  LocalPoses poses() const { return {origin_m_, chain_.poses()}; }

  PlaneMap OwnMap() const;
  std::vector<Eigen::Vector3f> Region() const;  // Some of the samples.

  // How far the probes lie from the session's own surface.
  NoiseModel NoiseAbout(const PlaneMap& own) const;

  // Aligns each scan with the surface that all of them make, without moving their frame.
  Status Tighten(const Progress& progress);

  // See PoseChain::Lock().
  void Lock(const TwistMatrix& directions) { chain_.Lock(directions); }

  // Brings the scans within about a cell of the site: first as one body, then letting their path
  // bend, since drift is not rigid.
  Status Approach(const PlaneMap& coarse, const PlaneMap& fine, const Progress& progress);

  // Fits them the rest of the way, one by one. Returns the session's own surface.
  Result<PlaneMap> Settle(const PlaneMap& fine, const Progress& progress);

  // Does both for a stereo camera. One keyframe's depth is too noisy to be fitted alone, and its
  // odometry drifts far.
  Result<PlaneMap> FitKeyframes(const PriorMap& map, Progress& progress);

  Alignment ToAlignment(const Eigen::Vector3d& up) const;

 private:
  Status Refine(const PlaneMap& map, const PlaneMap* fallback, const RefineRound& round,
                const Progress& progress);

  const SampledSession* sampled_;
  Eigen::Vector3d origin_m_;
  std::optional<Eigen::Vector3f> extrusion_;
  PoseChain chain_;
  double residual_m_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace revisit
