#pragma once

#include <vector>

#include "algorithms/detectors/priormap/options.h"
#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/layers/views/votes.h"

namespace revisit::priormap {

// One session's surface, thinned.
struct Cloud {
  Session session;  // With the poses that the points go with.
  bool has_rays = false;
  NoiseModel noise;
  std::vector<Eigen::Vector3f> points_m;
  std::vector<float> sigmas_m;  // At the range from which each point was seen best.

  std::vector<Query> QueriesAt(const Indices& points) const;
};

struct Clouds {
  Eigen::Vector3d origin_m;
  Eigen::Vector3f up;
  float spacing_m = 0;
  Cloud prior;
  Cloud global;
};

// The paper's steps 1 and 2: builds the later session's global cloud, and aligns it to the prior.
Result<Clouds> LoadClouds(Session& before, Session& after, const Options& options,
                          Progress& progress);

}  // namespace revisit::priormap
