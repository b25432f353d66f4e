#pragma once

#include "algorithms/site/history/events.h"

namespace revisit::history {

// Hears the witnesses before and after each event, weighs it, and finds what ended it. Where they
// alone show that a confirmed event was undone, the undoing is added as an event.
Status FollowUp(Archive& archive, const std::vector<Standing>& standings,
                const std::vector<Clue>& clues, std::vector<Event>& events);

}  // namespace revisit::history
