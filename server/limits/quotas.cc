#include "server/limits/quotas.h"

#include <algorithm>

namespace revisit::server {
namespace {

// The scan as it came, RocksDB's batch, and RocksDB's table in memory.
constexpr int64_t kCopiesOfScan = 3;

// Large scans leave a quarter of the memory to small ones, so that a few stalled surveys cannot
// stop a fleet.
int64_t MemoryOpenTo(int64_t scan_bytes, const Limits& limits) {
  constexpr int64_t kSmallScansInMemory = 512;
  const int64_t all = limits.upload_memory_bytes;
  return scan_bytes <= all / kSmallScansInMemory ? all : all - all / 4;
}

Status TooManyCalls(const Limits& limits) {
  return limits.Refuse(&Limits::open_calls, "the server has too many calls open",
                       StatusCode::kUnavailable);
}

Status TooManyScans(const Limits& limits) {
  return limits.Refuse(&Limits::upload_memory_bytes, "the server's memory for uploads is taken",
                       StatusCode::kUnavailable);
}

}  // namespace

Result<Shares::Share> Quotas::OpenCall(const std::string& token_name, Clock::time_point now) {
  if (!SpendAllowance(token_name, now)) {
    return limits_.Refuse(&Limits::token_calls_per_second, "the token makes calls too quickly");
  }
  if (Shares::Share call = open_calls_.Take(token_name, 1, limits_.token_open_calls)) return call;
  return limits_.Refuse(&Limits::token_open_calls, "the token has too many calls open");
}

Result<Shares::Share> Quotas::OpenAnyCall() {
  if (Shares::Share call = all_calls_.Take("", 1, limits_.open_calls)) return call;
  return TooManyCalls(limits_);
}

Result<Shares::Share> Quotas::BufferScan(const std::string& robot, int64_t bytes) {
  const int64_t most_bytes = MemoryOpenTo(bytes, limits_);
  if (kCopiesOfScan * bytes > most_bytes) {
    return limits_.Refuse(&Limits::upload_memory_bytes,
                          "scan: is over a quarter of the server's memory for uploads; split it",
                          StatusCode::kInvalidArgument);
  }
  Shares::Share own = buffered_.Take(robot, bytes, limits_.robot_buffered_bytes);
  if (!own)
    return limits_.Refuse(&Limits::robot_buffered_bytes, "the robot sends too much at once");
  Shares::Share memory = memory_.Take("", kCopiesOfScan * bytes, most_bytes);
  if (!memory) return TooManyScans(limits_);
  return Shares::Share(std::make_shared<std::pair<Shares::Share, Shares::Share>>(own, memory));
}

Status Quotas::Health() const {
  constexpr int64_t kLeastFreeShare = 128;
  if (open_calls() >= limits_.open_calls) return TooManyCalls(limits_);
  const int64_t free_bytes = limits_.upload_memory_bytes - upload_memory_bytes();
  return free_bytes < limits_.upload_memory_bytes / kLeastFreeShare ? TooManyScans(limits_)
                                                                    : Status();
}

bool Quotas::SpendAllowance(const std::string& token_name, Clock::time_point now) {
  const auto rate = static_cast<double>(limits_.token_calls_per_second);
  const std::lock_guard lock(mutex_);
  Allowance& allowance = allowances_.try_emplace(token_name, Allowance{rate, now}).first->second;
  if (now > allowance.time) {
    const std::chrono::duration<double> passed = now - allowance.time;
    allowance = {std::min(rate, allowance.calls + rate * passed.count()), now};
  }
  if (allowance.calls < 1) return false;
  allowance.calls -= 1;
  return true;
}

}  // namespace revisit::server
