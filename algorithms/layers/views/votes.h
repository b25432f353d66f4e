#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "algorithms/layers/views/noise_model.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// How many of a session's scans ended at a place, and how many passed through it.
struct Votes {
  uint32_t ended = 0;
  uint32_t passed = 0;

  bool judged() const { return ended + passed > 0; }
  bool empty_space() const { return passed > 2 * ended; }
};

// A place to ask about, and the standard deviation of its position.
struct Query {
  Eigen::Vector3f point_m;
  float sigma_m = 0;
  // Of the surface there, if it is given. A ray that runs nearly along the surface does not count
  // as passing through it, since a thin plate seen edge-on fits between two rays.
  Eigen::Vector3f normal = Eigen::Vector3f::Zero();
};

// How close a ray's end must be to count as ending at a place. It is M3C2's level of detection:
// a floor, plus a multiple of the joint noise of the place and of the scan at that range.
struct Margin {
  float floor_m = 0;
  float sigmas = 0;
  NoiseModel scan_noise;

  float RadiusM(float sigma_m, float range_m) const {
    const float scan_sigma_m = scan_noise.SigmaM(range_m);
    return floor_m + sigmas * std::sqrt(sigma_m * sigma_m + scan_sigma_m * scan_sigma_m);
  }
};

// Asks every scan of an aligned session about each query. The points are about `origin_m`.
// Scans whose rays are known to end short of all queries are not read.
Result<std::vector<Votes>> CastVotes(Session& session, const Eigen::Vector3d& origin_m,
                                     std::span<const Query> queries, const Margin& margin,
                                     Progress& progress);

}  // namespace revisit
