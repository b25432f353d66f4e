#pragma once

#include <string>

#include "revisit/v1/history.pb.h"
#include "storage/database/records.h"

namespace revisit::storage {

// Its cost follows the entries within the filter's box and times, and not the size of the history.
Result<v1::ListHistoryResponse> ListHistory(const Store& store,
                                            const v1::ListHistoryRequest& request);

// The next entries that were edited after a revision and pass the filter. The update's revision is
// `after_revision` if there has been no edit since.
Result<v1::HistoryUpdate> ReadEdits(const Store& store, const std::string& site,
                                    const v1::HistoryFilter& filter, int64_t after_revision);

}  // namespace revisit::storage
