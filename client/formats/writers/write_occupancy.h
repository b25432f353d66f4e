#pragma once

#include <filesystem>

#include "algorithms/model/site_map.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Writes the cells of an occupancy map as ROS's map_server loads them: a .yaml and a .pgm, both
// named as `path` is.
Status WriteOccupancyGrid(const std::filesystem::path& path, const Geometry& cells,
                          const Eigen::Vector3d& up, double resolution_m);

}  // namespace revisit::formats
