#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "revisit/work/work.grpc.pb.h"
#include "server/jobs/live_job.h"
#include "server/periodic.h"
#include "server/worker/worker_metrics.h"

namespace revisit::server {

// A worker's end of one attempt. While it lives it reports progress, which renews the lease. Calls
// are tried again while the server is away and the lease may still hold. Once it is lost, the job
// is stopped and all calls fail. Safe to call from many threads.
class BorrowedJob {
 public:
  BorrowedJob(work::Work::Stub& stub, std::string token, work::Assignment assignment,
              WorkerMetrics& metrics);

  const v1::Job& job() const { return assignment_.job(); }
  LiveJob& live() { return live_; }

  // Both fill in the site and the lease, and fail as the server's store did.
  Result<work::Answer> Ask(work::Question question);
  Status Deliver(const work::Delivery& delivery);

 private:
  using Clock = std::chrono::steady_clock;
  using Try = std::function<grpc::Status(grpc::ClientContext&)>;

  void Report();
  Status Retry(const Try& attempt, std::chrono::seconds timeout);

  work::Work::Stub& stub_;
  const std::string token_;
  const work::Assignment assignment_;
  const Limits limits_;
  WorkerMetrics& metrics_;
  LiveJob live_;
  std::atomic<Clock::time_point> renewed_ = Clock::now();
  std::atomic<bool> lost_ = false;
  Periodic reporter_;
};

}  // namespace revisit::server
