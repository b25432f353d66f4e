#pragma once

#include "algorithms/pipeline/options.h"
#include "algorithms/site/maps/known_surface.h"

namespace revisit {

struct OccupancyOptions {
  double resolution_m = 0;
  double min_height_m = 0.15;
  double max_height_m = 1.8;
  double sensor_height_m = 0;

  std::vector<Option> Declare();
};

// A cell is occupied if known surface stands in it between the two heights, and otherwise free if
// any session's rays crossed it there. The site is taken to have one level floor.
Status FillOccupancyMap(const KnownSurface& known, std::span<const DatedSession> sessions,
                        const OccupancyOptions& options, SiteMap& map, Progress& progress);

}  // namespace revisit
