#pragma once

#include <chrono>

#include "revisit/work/work.pb.h"
#include "server/telemetry/metrics.h"
#include "storage/database/store.h"

namespace revisit::server {

// One attempt at a job, as the store, the log and the metrics know it.
class Attempt {
 public:
  // `worker` is empty for the server itself.
  static Result<Attempt> Begin(storage::Store& store, Metrics& metrics, const std::string& site,
                               const std::string& id, const std::string& worker);

  const v1::Job& job() const { return job_; }

  // Each returns the job as it now stands.
  Result<v1::Job> End(work::Outcome outcome) const;
  Result<v1::Job> EndWithLostWorker() const;

 private:
  Attempt(storage::Store& store, Metrics& metrics, v1::Job job)
      : store_(store), metrics_(metrics), job_(std::move(job)) {}

  Result<v1::Job> Announce(Result<v1::Job> stored, const char* if_unfinished) const;

  storage::Store& store_;
  Metrics& metrics_;
  v1::Job job_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// Whether the store refused one of those steps because the job was cancelled or deleted meanwhile.
// After any other failure the job is still unfinished.
bool WasWithdrawn(const Status& status);

}  // namespace revisit::server
