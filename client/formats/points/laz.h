#pragma once

#include <filesystem>
#include <string_view>

#include "client/formats/points/point_file.h"

namespace revisit::formats {

inline constexpr std::string_view kHowToConvertLaz =
    "To convert it: pdal translate IN.laz OUT.las --writers.las.forward=all. To get PDAL: conda "
    "install -c conda-forge libpdal-core";

bool IsLaz(std::string_view bytes);

// Reads LAZ or COPC through LASzip, or says how to get that. `bytes` is the content of `path`,
// which LASzip opens again.
Result<PointFile> ReadLaz(const std::filesystem::path& path, std::string_view bytes);

}  // namespace revisit::formats
