#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/simulation/town.h"

namespace revisit::cli {

// The flags of `revisit simulate town`.
struct TownFlags {
  uint64_t seed = 1;
  std::optional<int> scans;
  std::vector<std::string> sensors;
  std::optional<double> height_m;
  std::optional<std::string> variant;
};

Result<simulation::TownOptions> ParseTownFlags(const TownFlags& flags);

// Writes before/survey.ply, after/ as EuRoC, and the flight's true poses to truth/trajectory.txt.
Status WriteTown(const simulation::Town& town, const std::filesystem::path& folder);

}  // namespace revisit::cli
