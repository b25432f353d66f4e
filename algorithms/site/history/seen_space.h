#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/layers/views/sampling.h"
#include "algorithms/layers/volume/lattice.h"
#include "algorithms/pipeline/progress.h"

// What a session leaves of itself, beside its surface, for when its scans are gone: which space it
// saw empty and which taken. It is built on first use and kept as the layer "imprint".
namespace revisit::history {

enum class Space : uint8_t {
  kUnseen,
  kGrazed,   // Rays went in, but it is too near a surface, or to unseen space, to be called free.
  kFree,     // Rays went through it and all around it, and none ended near.
  kSurface,  // It holds surface that was not just passing by.
};

// The small part of a seen space, which says whether the rest is worth reading.
struct SeenSpaceSummary {
  Lattice lattice;
  float cell_m = 0;
  bool has_colour = false;
  Eigen::AlignedBox3d bounds_m;            // Of its surface and its path, in the site's frame.
  std::vector<Eigen::Vector3f> samples_m;  // Of its lasting surface, about the lattice's origin.
  std::vector<Sampling> samplings;         // One for each sensor.
};

struct SeenSpace {
  Lattice lattice;
  BlockGrid<Space> spaces;

  Space At(const Eigen::Vector3d& site_point_m) const;
};

Result<SeenSpaceSummary> LoadSeenSpaceSummary(Session& session, Progress& progress);
Result<SeenSpace> LoadSeenSpace(Session& session, Progress& progress);

}  // namespace revisit::history
