#pragma once

#include <filesystem>

#include "algorithms/model/site_map.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Writes the points as binary PCD, with `rgb` and each value as fields. Coordinates are float32,
// which is all that PCL and Open3D read, unless that would lose a millimetre.
Status WritePcd(const std::filesystem::path& path, const Geometry& geometry);

}  // namespace revisit::formats
