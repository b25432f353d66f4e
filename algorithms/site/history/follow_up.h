#pragma once

#include "algorithms/site/history/events.h"

namespace revisit::history {

// Asks the witnesses before and after each event, weighs it, and finds what ended it. Where they
// alone show that a confirmed event was undone, the undoing is added as an event.
Status FollowUp(SessionSeries& series, const std::vector<Trust>& trust_levels,
                const std::vector<Observation>& observations, std::vector<Event>& events);

}  // namespace revisit::history
