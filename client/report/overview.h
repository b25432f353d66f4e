#pragma once

#include "algorithms/model/change_set.h"
#include "client/report/canvas.h"

namespace revisit::report {

// The place from above with its changes numbered, over a strip with the legend and the scale.
Canvas DrawOverview(const ChangeSet& change_set);

}  // namespace revisit::report
