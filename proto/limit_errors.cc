#include "proto/limit_errors.h"

namespace revisit::proto {
namespace {

constexpr std::string_view kLimitMark = " [limit ";

}  // namespace

Status OverLimit(std::string_view what, std::string_view name, int64_t value, StatusCode code) {
  return {code,
          std::string(what).append(kLimitMark).append(name) + "=" + std::to_string(value) + "]"};
}

std::string_view LimitOf(const Status& failure) {
  const std::string_view message = failure.message();
  const size_t mark = message.rfind(kLimitMark);
  if (mark == std::string_view::npos || !message.ends_with(']')) return {};
  const std::string_view assignment = message.substr(mark + kLimitMark.size());
  return assignment.substr(0, assignment.find('='));
}

}  // namespace revisit::proto
