#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <Eigen/Geometry>
#include <memory>
#include <mutex>

#include "algorithms/layers/counts/counts.h"
#include "algorithms/layers/counts/rays.h"
#include "algorithms/pipeline/progress.h"

namespace revisit::posterior {

// Traces rays and sums their counts. The sums do not depend on the order or the number of threads.
class RayCounter {
 public:
  // With `progress`, tracing stops once the grid has more voxels than that allows.
  explicit RayCounter(float voxel_m, const Progress* progress = nullptr);
  ~RayCounter();

  // Safe to call from many threads. Returns the voxel in which each return was counted, with its
  // place in the grid's frame.
  struct Hit {
    Eigen::Vector3i voxel;
    Eigen::Vector3f point_m;
  };
  std::vector<Hit> Add(const Rays& rays, const Eigen::Isometry3f& T_grid_sensor);

  // Fails if tracing has stopped, so that the counts are of no use.
  Status CheckSize();

  // Call it once, after the last Add().
  CountGrid Finish();

 private:
  class Tally;  // One thread's counts since it last handed them in.

  void HandIn(Tally& tally);

  const float voxel_m_;
  const Progress* const progress_;
  tbb::enumerable_thread_specific<std::unique_ptr<Tally>> tallies_;
  std::mutex mutex_;
  CountGrid total_;
};

}  // namespace revisit::posterior
