#pragma once

#include <nlohmann/json_fwd.hpp>

#include "algorithms/model/change_set.h"

namespace revisit::report {

// The document that docs/results.md describes. It holds no points, only their number.
nlohmann::ordered_json ChangeSetJson(const ChangeSet& change_set);

// Settings travel as text. Here numbers are numbers, and flags are true or false.
nlohmann::ordered_json TypedJson(const Settings& settings);

}  // namespace revisit::report
