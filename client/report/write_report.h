#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>

#include "algorithms/model/change_set.h"
#include "algorithms/model/status.h"

namespace revisit::report {

// Writes the files that docs/results.md describes, and makes the folder if need be. `printed`
// becomes changes.json. Files of the same names are replaced, and others are left alone.
Status WriteReport(const ChangeSet& change_set, const nlohmann::ordered_json& printed,
                   const std::filesystem::path& folder);

}  // namespace revisit::report
