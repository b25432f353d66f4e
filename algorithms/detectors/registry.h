#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

inline constexpr std::string_view kDefaultDetector = "sightline";

struct DetectorSpec {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
};

std::vector<DetectorSpec> ListDetectors();

// Every option of the detector with the value that it would run with. Fails with
// kInvalidArgument on an unknown detector, an unknown option or a value out of range.
Result<Settings> ResolveSettings(std::string_view detector, const Settings& settings);

// Runs a detector on two aligned sessions of one site. It works on the calling thread's TBB arena.
Result<ChangeSet> Detect(std::string_view detector, const Settings& settings, Session& before,
                         Session& after, Progress& progress);

// Likewise on a run of them, in the order of time. Each change says between which two it happened.
Result<ChangeSet> Detect(std::string_view detector, const Settings& settings,
                         std::span<Session* const> sessions, Progress& progress);

}  // namespace revisit
