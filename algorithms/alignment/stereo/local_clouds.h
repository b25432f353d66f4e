#pragma once

#include <vector>

#include "algorithms/alignment/pose_graph.h"
#include "algorithms/alignment/sampled_session.h"

// A stereo camera's keyframes, as registration to a prior map takes them.
namespace revisit {

// The points of five keyframes in a row, in the frame of the middle one.
struct LocalCloud {
  size_t keyframe = 0;
  std::vector<GicpPoint> points;
};

// A cloud that lies farther from the map, on average, is not on it.
inline constexpr double kWorstFitnessVoxels = 0.6;

std::vector<LocalCloud> MakeLocalClouds(const SampledSession& keyframes, float voxel_m);

// From each keyframe to the next, with the errors to expect of its kind of odometry.
std::vector<OdometryStep> StepsOf(const SampledSession& keyframes);

}  // namespace revisit
