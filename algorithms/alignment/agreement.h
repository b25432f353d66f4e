#pragma once

#include <span>

#include "algorithms/alignment/structure.h"
#include "algorithms/layers/views/noise_model.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// Of some patches of surface, how many the other side's rays ended at, and how many they passed.
struct PatchTally {
  double agreeing = 0;
  double contradicted = 0;

  double judged() const { return agreeing + contradicted; }
  double conflict() const { return contradicted / std::max(1.0, judged()); }
  PatchTally operator+(const PatchTally& other) const {
    return {agreeing + other.agreeing, contradicted + other.contradicted};
  }
};

// How well a placed session fits its site. Floors fit anywhere, so they are counted apart.
struct Agreement {
  double overlap = 0;  // The share of the smaller steep surface that lies on the other.
  PatchTally walls;    // Steep structure.
  PatchTally floors;   // Level structure.
  PatchTally objects;  // All else that is steep.

  // Of the steep surface that rays reached, the share that they passed through. Where there is
  // hardly any, floors stand in for it.
  double conflict() const;

  // False between two surveys, which have no rays to conflict.
  bool by_rays() const { return (walls + floors + objects).judged() > 0; }
};

// One side of a check.
struct CheckedSurface {
  const PartedSurface& surface;
  NoiseModel noise;
  std::span<Session* const> witnesses;  // Aligned. Their rays judge the other side's surface.
};

// Both surfaces are about `origin_m`. A patch that its own side sees through as well is not
// counted: it is a passer-by, or ground that a tilting planar lidar struck.
Result<Agreement> MeasureAgreement(const CheckedSurface& own, const CheckedSurface& site,
                                   const Eigen::Vector3d& origin_m, Progress& progress);

}  // namespace revisit
