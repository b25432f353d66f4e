#pragma once

#include <cstdint>
#include <string_view>

#include "algorithms/model/status.h"

// How a failure names the server's limit that caused it.
namespace revisit::proto {

// The names that are needed outside the server's table of limits.
inline constexpr std::string_view kOpenSessionsLimit = "robot_open_sessions";
inline constexpr std::string_view kStoredBytesLimit = "robot_stored_bytes";
inline constexpr std::string_view kCallRateLimit = "token_calls_per_second";
inline constexpr std::string_view kOpenCallsLimit = "token_open_calls";
inline constexpr std::string_view kJobSecondsLimit = "job_seconds";

// Its message is "WHAT [limit NAME=VALUE]".
Status OverLimit(std::string_view what, std::string_view name, int64_t value,
                 StatusCode code = StatusCode::kResourceExhausted);

// The NAME in such a failure, or nothing. It points into the failure.
std::string_view LimitOf(const Status& failure);

// Whether a refusal for this limit only asks the caller to slow down.
inline bool PassesWithTime(std::string_view limit) {
  return limit == kCallRateLimit || limit == kOpenCallsLimit;
}

}  // namespace revisit::proto
