#pragma once

#include <string>
#include <vector>

#include "algorithms/simulation/fleet.h"
#include "revisit/v1/history.pb.h"

namespace revisit {

struct FleetScore {
  int seen = 0;  // True changes that sound robots saw enough of, both before and after.
  int once = 0;  // Those of them with exactly one entry, whose times hold the true one.
  int false_tentative = 0;
  int false_confirmed = 0;
  std::vector<std::string> faults;  // For a person.
};

FleetScore ScoreHistory(const std::vector<simulation::FleetSession>& sessions,
                        const v1::HistoryUpdate& history);

}  // namespace revisit
