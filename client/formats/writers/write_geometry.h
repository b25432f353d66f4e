#pragma once

#include <filesystem>

#include "algorithms/model/site_map.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Writes a binary little-endian PLY file. Vertices have double x y z, uchar red green blue if there
// are colours, and a float for each value. Faces follow if there are triangles.
Status WriteGeometry(const std::filesystem::path& path, const Geometry& geometry);

// Fails unless the names of its values can stand in a file's header.
Status CheckValueNames(const Geometry& geometry);

}  // namespace revisit::formats
