#pragma once

#include <nlohmann/json_fwd.hpp>

#include "algorithms/model/change_set.h"

namespace revisit::report {

// The document that docs/results.md describes. It holds no points, only their number.
nlohmann::ordered_json ChangeSetJson(const ChangeSet& change_set);

}  // namespace revisit::report
