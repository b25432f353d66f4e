#pragma once

#include <vector>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/pipeline/visit.h"
#include "algorithms/surface/surface.h"
#include "algorithms/surface/votes.h"

namespace revisit::sightline {

// What both sides of a comparison share.
struct Scale {
  float cell_m = 0;  // The coarser of the two surfaces' cells.
  Eigen::Vector3f up = Eigen::Vector3f::UnitZ();
  float margin_factor = 1;
};

// One of the two visits, with its surface about the comparison's origin.
struct Side {
  Side(Visit& of, Surface loaded, const Scale& shared)
      : visit(of),
        surface(std::move(loaded)),
        scale(shared),
        index(surface.points_m, 3 * scale.cell_m) {}

  const Eigen::Vector3f& PointM(uint32_t surfel) const { return surface.points_m[surfel]; }
  float SigmaM(uint32_t surfel) const {
    return surface.noise.SigmaM(surface.surfels[surfel].nearest_range_m);
  }

  // The margin within which this side's rays count as ending at a place.
  Margin margin() const {
    return {scale.margin_factor * scale.cell_m, scale.margin_factor * 2, surface.noise};
  }

  // How far apart two surfaces must be at this surfel before they differ.
  float LevelOfDetectionM(uint32_t surfel) const {
    return margin().RadiusM(SigmaM(surfel), surface.surfels[surfel].nearest_range_m);
  }

  std::vector<Query> QueriesAt(const Indices& surfels) const {
    std::vector<Query> queries;
    for (const uint32_t surfel : surfels) queries.push_back({PointM(surfel), SigmaM(surfel)});
    return queries;
  }

  // What this side's scans say about the places.
  Result<std::vector<Votes>> Ask(std::span<const Query> queries, Progress& progress) const {
    return CastVotes(visit, surface.origin_m, queries, margin(), progress);
  }

  Visit& visit;
  Surface surface;
  Scale scale;
  PointIndex index;
};

}  // namespace revisit::sightline
