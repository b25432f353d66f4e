#pragma once

#include <string>
#include <vector>

#include "algorithms/site/history/session_series.h"

namespace revisit::history {

// How far a session is trusted.
struct Trust {
  double agreement = 1;  // With the peer that it fits best, from 0 to 1.
  double weight = 1;     // Of its votes, from 0 to 1. It is 0 only if it is flagged.
  std::string problem;   // Empty unless it is flagged.

  bool flagged() const { return !problem.empty(); }
};

// One for each member. A wrong calibration or pose puts all surfaces a little off, while a real
// change puts some far off. So only surface that lies near the peer's is counted, and no amount of
// change flags a session.
Result<std::vector<Trust>> WeighSessions(SessionSeries& series);

}  // namespace revisit::history
