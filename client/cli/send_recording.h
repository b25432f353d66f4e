#pragma once

#include <functional>

#include "algorithms/model/scan_source.h"
#include "client/sdk/session_writer.h"

namespace revisit::cli {

// Sends the scans that the writer's session lacks, and flushes. It first checks that those it has
// are the same as `scans`, so that two recordings are never mixed under one name.
// `on_scan` is called once for each scan that is done with, and stops the work if it fails.
Status SendRecording(const sdk::Client& client, const ScanSource& scans, sdk::SessionWriter& writer,
                     const std::function<Status()>& on_scan);

}  // namespace revisit::cli
