#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/site/history/events.h"

namespace revisit::history {

enum class EntryState { kTentative, kConfirmed, kReverted };

// One real change. Members are named by their index in the series.
struct Entry {
  Change change;
  Gap gap;
  EntryState state = EntryState::kTentative;
  std::optional<Gap> reverted;
  std::set<size_t> supporting;
  std::set<size_t> opposing;
  std::set<std::string> detectors;
  size_t track = 0;  // The index of the first entry about the same object.
};

// All that has changed at a site, oldest first. It depends on the members and their times, and not
// on the order in which they came. What earlier calls noted is not worked out again.
Result<std::vector<Entry>> WriteHistory(SessionSeries& series,
                                        const std::vector<Trust>& trust_levels, WorkLedger& ledger);

}  // namespace revisit::history
