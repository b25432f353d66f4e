#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <string>

#include "server/limits/limits.h"
#include "server/limits/shares.h"

namespace revisit::server {

// Holds callers to the limits on what they do at one time. Safe to call from many threads.
class Quotas {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Quotas(const Limits& limits) : limits_(limits) {}

  const Limits& limits() const { return limits_; }

  // Counts a call by the token of this name, as open while the result lives. A token may use a
  // second's worth of calls at once.
  Result<Shares::Share> OpenCall(const std::string& token_name,
                                 Clock::time_point now = Clock::now());

  // Counts a call against the whole server's limit. That and the next fail with kUnavailable when
  // the server as a whole is full, which is no fault of the caller's and which clients wait out.
  Result<Shares::Share> OpenAnyCall();

  // Counts a scan as held in memory while the result lives.
  Result<Shares::Share> BufferScan(const std::string& robot, int64_t bytes);

  // Fails while an upload of a small scan would.
  Status Health() const;

  // Of all callers.
  int64_t open_calls() const { return all_calls_.total(); }
  int64_t buffered_bytes() const { return buffered_.total(); }
  int64_t upload_memory_bytes() const { return memory_.total(); }

 private:
  struct Allowance {
    double calls = 0;
    Clock::time_point time;
  };

  bool SpendAllowance(const std::string& token_name, Clock::time_point now);

  const Limits limits_;
  Shares all_calls_;
  Shares open_calls_;
  Shares buffered_;
  Shares memory_;
  std::mutex mutex_;
  std::map<std::string, Allowance> allowances_;
};

}  // namespace revisit::server
