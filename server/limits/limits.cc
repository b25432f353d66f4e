#include "server/limits/limits.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "proto/limit_errors.h"
#include "proto/names.h"

namespace revisit::server {
namespace {

struct NamedLimit {
  std::string_view name;
  int64_t Limits::*field;
  int64_t most = int64_t{1} << 60;
};

constexpr int64_t kCenturyS = int64_t{100} * 365 * 24 * 3600;  // Clocks count nanoseconds.

constexpr NamedLimit kNamedLimits[] = {
    {"scan_bytes", &Limits::scan_bytes, Limits().scan_bytes},  // The API allows no more.
    {"image_pixels", &Limits::image_pixels},
    {"session_scans", &Limits::session_scans},
    {"session_idle_seconds", &Limits::session_idle_seconds, kCenturyS},
    {"open_calls", &Limits::open_calls, 100'000},
    {"upload_memory_bytes", &Limits::upload_memory_bytes},
    {proto::kOpenSessionsLimit, &Limits::robot_open_sessions},
    {proto::kStoredBytesLimit, &Limits::robot_stored_bytes},
    {"robot_buffered_bytes", &Limits::robot_buffered_bytes},
    {proto::kCallRateLimit, &Limits::token_calls_per_second},
    {proto::kOpenCallsLimit, &Limits::token_open_calls},
    {"site_queued_jobs", &Limits::site_queued_jobs},
    {"job_voxels", &Limits::job_voxels},
    {proto::kJobSecondsLimit, &Limits::job_seconds, kCenturyS},
    {"worker_silent_seconds", &Limits::worker_silent_seconds, kCenturyS},
};

}  // namespace

Status Limits::Set(std::string_view assignment) {
  const std::string_view name = assignment.substr(0, assignment.find('='));
  const NamedLimit* const limit = std::ranges::find(kNamedLimits, name, &NamedLimit::name);
  if (limit == std::end(kNamedLimits)) {
    return InvalidArgument(fmt::format("there is no limit {} (the limits are {})",
                                       proto::Quoted(name), fmt::join(LimitNames(), ", ")));
  }
  const std::string_view text = assignment.substr(std::min(name.size() + 1, assignment.size()));
  int64_t value = 0;
  if (std::from_chars(text.begin(), text.end(), value).ptr != text.end() || value < 1 ||
      value > limit->most) {
    return InvalidArgument(fmt::format("{} must be a whole number from 1 to {}, not {}", name,
                                       limit->most, proto::Quoted(text)));
  }
  this->*limit->field = value;
  return {};
}

Status Limits::Refuse(int64_t Limits::*limit, std::string_view what, StatusCode code) const {
  const NamedLimit& named = *std::ranges::find(kNamedLimits, limit, &NamedLimit::field);
  return proto::OverLimit(what, named.name, this->*limit, code);
}

std::vector<std::string> LimitNames() {
  std::vector<std::string> names;
  for (const NamedLimit& limit : kNamedLimits) names.emplace_back(limit.name);
  return names;
}

}  // namespace revisit::server
