#pragma once

#include <google/protobuf/timestamp.pb.h>

#include <cstdint>
#include <string>

#include "algorithms/model/status.h"

namespace revisit::proto {

using Timestamp = google::protobuf::Timestamp;

Timestamp Now();

// Times in the model are nanoseconds since the Unix epoch, which reach from 1678 to 2262.
Timestamp ToTimestamp(int64_t time_ns);
Result<int64_t> ToNanoseconds(const Timestamp& time);

// As in 2025-03-01T08:30:00Z. Parsing also takes a date alone, as its midnight in UTC.
std::string ToRfc3339(const Timestamp& time);
Result<int64_t> ParseRfc3339(const std::string& text);

}  // namespace revisit::proto
