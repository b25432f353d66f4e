#include "proto/timestamps.h"

#include <google/protobuf/util/time_util.h>

#include <chrono>

#include "proto/names.h"

namespace revisit::proto {

using google::protobuf::util::TimeUtil;

Timestamp Now() {
  const auto since_epoch = std::chrono::system_clock::now().time_since_epoch();
  return TimeUtil::MicrosecondsToTimestamp(
      std::chrono::duration_cast<std::chrono::microseconds>(since_epoch).count());
}

Timestamp ToTimestamp(int64_t time_ns) { return TimeUtil::NanosecondsToTimestamp(time_ns); }

Result<int64_t> ToNanoseconds(const Timestamp& time) {
  constexpr int64_t kNanosPerSecond = 1'000'000'000;
  constexpr int64_t kMaxSeconds = INT64_MAX / kNanosPerSecond - 1;
  if (time.nanos() < 0 || time.nanos() >= kNanosPerSecond) {
    return InvalidArgument("nanos: must be from 0 to 999999999");
  }
  if (time.seconds() < -kMaxSeconds || time.seconds() > kMaxSeconds) {
    return InvalidArgument("must be between the years 1678 and 2262");
  }
  return time.seconds() * kNanosPerSecond + time.nanos();
}

std::string ToRfc3339(const Timestamp& time) { return TimeUtil::ToString(time); }

Result<int64_t> ParseRfc3339(const std::string& text) {
  const bool is_date = text.find('T') == std::string::npos;
  Timestamp time;
  if (!TimeUtil::FromString(is_date ? text + "T00:00:00Z" : text, &time)) {
    return InvalidArgument(Quoted(text) + " is not a time such as 2025-03-01T08:30:00Z");
  }
  return ToNanoseconds(time);
}

}  // namespace revisit::proto
