#pragma once

#include <Eigen/Core>
#include <filesystem>
#include <span>

#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Writes binary little-endian vertices: double x y z, then `int change` and uchar red green blue
// for whichever of the two is given. Each that is given has one entry for each point.
Status WritePly(const std::filesystem::path& path, std::span<const Eigen::Vector3d> points,
                std::optional<std::span<const int>> changes, std::span<const Rgb> colours = {});

}  // namespace revisit::formats
