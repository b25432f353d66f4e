#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/progress.h"

namespace revisit {

// A few thousand points spread evenly over a scan's surface, in the sensor's frame. They are
// shuffled, so any first part is spread evenly too.
using ScanSamples = std::vector<Eigen::Vector3f>;

// Alignment works with patches of surface this many cells wide.
inline constexpr int kPatchCells = 4;

struct SessionSamples {
  std::vector<ScanSamples> samples;  // For each scan.
  std::vector<ScanSamples> probes;   // The first few of those that are solid, to test poses with.
};

// A long session gets fewer for each scan, which bounds the memory.
Result<SessionSamples> SampleScans(SessionViews& views, Progress& progress);

// All samples in one grid, each scan at its pose.
MomentGrid GatherSamples(const std::vector<ScanSamples>& samples,
                         const std::vector<Eigen::Isometry3d>& T_local_sensor, float voxel_m);

}  // namespace revisit
