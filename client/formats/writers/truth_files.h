#pragma once

#include <filesystem>

#include "algorithms/model/status.h"
#include "algorithms/scoring/truth.h"

// A folder with truth.json and the points of the true changes: see docs/simulator.md.
namespace revisit::formats {

Status WriteTruth(const scoring::Truth& truth, const std::filesystem::path& folder);
Result<scoring::Truth> ReadTruth(const std::filesystem::path& folder);

}  // namespace revisit::formats
