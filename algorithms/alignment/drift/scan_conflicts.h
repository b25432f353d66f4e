#pragma once

#include <span>
#include <vector>

#include "algorithms/alignment/agreement.h"
#include "algorithms/alignment/sampled_session.h"

namespace revisit {

// How one scan gets on with the rest of its session, in probes.
struct ScanConflicts {
  PatchTally rays;       // What its rays said of the other scans' probes.
  PatchTally solid;      // The same, for those probes that most scans agree with.
  PatchTally own;        // What most of the other scans said of its probes.
  PatchTally landmarks;  // What its rays said of the landmarks.
};

// Holds each scan, at these poses, against the others and against some landmarks, which are points
// in the poses' frame. It needs no map, and its cost grows only with the number of scans.
Result<std::vector<ScanConflicts>> MeasureScanConflicts(
    const SampledSession& sampled, const std::vector<Eigen::Isometry3d>& poses,
    std::span<const Eigen::Vector3d> landmarks_m, Progress& progress);

}  // namespace revisit
