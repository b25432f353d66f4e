#pragma once

#include "revisit/v1/scan.pb.h"
#include "server/limits/limits.h"

namespace revisit::server {

// Judges a scan by its description, before its data arrives. `bytes` is the size of that data.
// A scan that is too large fails with kInvalidArgument, since no later try can pass.
Status CheckScanSize(const v1::Scan& scan, int64_t bytes, const Limits& limits);

}  // namespace revisit::server
