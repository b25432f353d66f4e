#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "server/jobs/aligning_turns.h"
#include "server/jobs/live_job.h"
#include "storage/store.h"

namespace revisit::server {

// Runs stored jobs on a fixed number of threads, oldest first. The store is the truth about jobs,
// and the pool knows only which are unfinished. Safe to call from many threads.
class JobPool {
 public:
  JobPool(storage::Store& store, Metrics& metrics) : store_(store), metrics_(metrics) {}
  ~JobPool() { Stop(); }

  // Queues the jobs that an earlier process left unfinished. Call it before all else.
  Status Recover();

  void StartWorkers(int count);

  // Interrupts the running jobs, which stay in the store as queued, and waits for the workers.
  void Stop();

  // Does nothing if the pool already has the job.
  void Submit(const std::string& site, const std::string& id);

  // Stops work on a job that has been cancelled or deleted in the store.
  void Withdraw(const std::string& site, const std::string& id);

  // Null unless the job is queued or running here.
  std::shared_ptr<const LiveJob> Find(const std::string& site, const std::string& id) const;

  bool stopping() const;

 private:
  using JobKey = std::pair<std::string, std::string>;  // Site and id.

  void Work();
  void PublishCountsLocked();

  storage::Store& store_;
  Metrics& metrics_;
  AligningTurns turns_;
  std::vector<std::thread> workers_;

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  std::map<JobKey, std::shared_ptr<LiveJob>> jobs_;
  std::deque<std::shared_ptr<LiveJob>> queue_;
  bool stopping_ = false;
};

}  // namespace revisit::server
