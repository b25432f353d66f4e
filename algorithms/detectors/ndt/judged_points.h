#pragma once

#include <vector>

#include "algorithms/detectors/ndt/difference.h"

namespace revisit::ndt {

enum class Label : uint8_t {
  kSame,
  kUnjudged,   // The other model lacks it, but the other session did not look there.
  kPassingBy,  // Its own session also saw through it.
  kNewShape,   // The other session saw through it.
  kNewColour,
};

// One session's points, judged by the other session's model.
struct JudgedPoints {
  Eigen::Vector3d origin_m;  // Of the points: that of the model.
  ColouredPoints points;
  std::vector<Difference> differences;
  std::vector<Label> labels;
};

Result<JudgedPoints> JudgePoints(Session& own, Session& other, const Options& options,
                                 Progress& progress);

// A binary PLY of the points with their probabilities: spatial, by colour, and of either. Points
// that were not judged have none. Those that are the same are thinned to a quarter.
std::string ProbabilityPly(const JudgedPoints& judged, const Options& options);

}  // namespace revisit::ndt
