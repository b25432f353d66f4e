#pragma once

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

// Two ways to work with an aligned session whose scans were dropped. It must have its seen space.
namespace revisit::history {

// Its stored surface as a survey, which can be aligned to and compared with. Layers that are built
// from that are not stored.
Session WithoutScans(const Session& dropped);

// Readies it for methods that have their layers of it, and so read none of its scans.
Status RecallSampling(Session& dropped, Progress& progress);

}  // namespace revisit::history
