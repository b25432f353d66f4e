#pragma once

#include <filesystem>

#include "algorithms/model/site_map.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Writes the points as PCD, with `rgb` and each value as fields. It is binary float32 unless that
// would lose a millimetre. Then it is text, since Open3D reads binary float64 as zeros.
Status WritePcd(const std::filesystem::path& path, const Geometry& geometry);

}  // namespace revisit::formats
