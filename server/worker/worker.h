#pragma once

#include <map>
#include <stop_token>

#include "server/worker/borrowed_job.h"
#include "server/worker/worker_flags.h"

namespace revisit::server {

// Takes jobs from the work queue and runs them. One runs at a time, so that a job which kills the
// process takes no other with it.
class Worker {
 public:
  Worker(WorkerFlags flags, WorkerMetrics& metrics) : flags_(std::move(flags)), metrics_(metrics) {}

  // Outlasts any absence of NATS or of servers. When it is stopped, it gives its job back.
  void Run(const std::stop_token& stop);

 private:
  using Clock = std::chrono::steady_clock;

  struct Claimed {
    work::Work::Stub* stub;
    work::Assignment assignment;
  };

  Result<work::Work::Stub*> StubFor(const std::string& server);
  Result<Claimed> Claim(const work::Offer& offer);
  void RunClaimed(const Claimed& claimed, const std::stop_token& stop);

  const WorkerFlags flags_;
  WorkerMetrics& metrics_;
  std::map<std::string, std::unique_ptr<work::Work::Stub>> stubs_;  // By address.
  // The servers that have let a claim time out. Each of their offers would cost as much again.
  std::map<std::string, Clock::time_point> shunned_until_;
};

}  // namespace revisit::server
