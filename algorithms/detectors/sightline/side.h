#pragma once

#include <span>
#include <vector>

#include "algorithms/detectors/sightline/surveys/survey_cover.h"
#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/layers/surface/surface.h"
#include "algorithms/layers/views/votes.h"
#include "algorithms/pipeline/session.h"

namespace revisit::sightline {

// What both sides of a comparison share.
struct Scale {
  float cell_m = 0;  // The coarser of the two surfaces' cells.
  Eigen::Vector3f up = Eigen::Vector3f::UnitZ();
  float margin_factor = 1;
};

// One of the two sessions, with its surface about the comparison's origin.
struct Side {
  Session& session;
  bool has_rays;  // A survey has none.
  Scale scale;
  Surface surface;
  PointIndex index;                  // Of the surface.
  std::optional<SurveyCover> cover;  // Only if both sides are surveys with no ground.

  const Eigen::Vector3f& PointM(uint32_t surfel) const { return surface.points_m[surfel]; }
  std::vector<Query> QueriesAt(const Indices& surfels) const;

  // The margin within which this side's rays count as ending at a place. `widening` multiplies its
  // floor; the part that is noise grows half as fast.
  Margin margin(float widening = 1) const;

  // How far apart two surfaces must be at this surfel before they differ.
  float LevelOfDetectionM(uint32_t surfel) const;

  // What this side's scans say about the places.
  Result<std::vector<Votes>> Ask(std::span<const Query> queries, const Margin& within,
                                 Progress& progress) const;
};

struct Sides {
  Side before;
  Side after;
};

// Loads the part of each session's surface that is within the other's reach, so that a short
// session to a large site costs by the size of the session.
Result<Sides> LoadSides(Session& before, Session& after, float margin_factor, Progress& progress);

}  // namespace revisit::sightline
