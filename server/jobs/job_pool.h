#pragma once

#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "server/jobs/aligning_turns.h"
#include "server/jobs/job_queue.h"
#include "server/jobs/live_job.h"
#include "server/telemetry/metrics.h"
#include "storage/database/store.h"

namespace revisit::server {

// Runs stored jobs on a fixed number of threads, in the order of JobQueue, and lends them to remote
// workers. The store is the truth about jobs, and the pool knows only which are unfinished. Safe to
// call from many threads.
class JobPool {
 public:
  JobPool(storage::Store& store, const Limits& limits, Metrics& metrics)
      : store_(store), limits_(limits), metrics_(metrics) {}
  ~JobPool() { Stop(); }

  // Queues the jobs that an earlier process left unfinished. Call it before all else.
  Status Recover();

  // With `preempt`, a site that holds several of them gives one up for a site that has none.
  void StartWorkers(int count, bool preempt);

  // Interrupts the running jobs, which stay in the store as queued, and waits for the workers.
  void Stop();

  // Fails if the site has too many jobs waiting, unless this request has made its job already.
  Status CheckRoom(const std::string& site, const std::string& request_id) const;

  // Does nothing if the pool already has the job, or it has ended.
  void Submit(const std::string& site, const std::string& id);

  // Likewise the site's latest upkeep job, which the store may just have queued.
  void SubmitUpkeep(const std::string& site);

  // Stops work on a job that has been cancelled or deleted in the store.
  void Withdraw(const std::string& site, const std::string& id);

  // Null unless the job is queued or running here.
  std::shared_ptr<const LiveJob> Find(const std::string& site, const std::string& id) const;

  bool stopping() const;

  // The jobs that a remote worker could get on with, one for each site. There are none while the
  // store takes no writes, or for a site whose sessions are being aligned. It first waits, up to
  // `timeout`, for the queue to have changed since the call that set `revision`.
  std::vector<Ticket> AwaitHeads(uint64_t& revision, std::chrono::milliseconds timeout);

  // Counts a waiting job as running elsewhere, until TakeBack(). Null unless it could start.
  std::shared_ptr<LiveJob> Lend(const Ticket& ticket);
  void TakeBack(const Ticket& ticket, bool run_again);

  AligningTurns& turns() { return turns_; }

 private:
  using JobKey = std::pair<std::string, std::string>;  // Site and id.

  void Enqueue(const Ticket& ticket);
  void Work();
  // Both return whether the job must run again.
  bool RunUnlocked(LiveJob& job, std::unique_lock<std::mutex>& lock);
  Result<bool> Run(LiveJob& job);
  void TakeBackLocked(const Ticket& ticket, bool run_again);
  void QueueChangedLocked();

  storage::Store& store_;
  const Limits limits_;
  Metrics& metrics_;
  AligningTurns turns_;
  std::vector<std::thread> workers_;

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  std::map<JobKey, std::shared_ptr<LiveJob>> jobs_;
  JobQueue queue_;
  uint64_t revision_ = 0;
  std::optional<size_t> preempt_at_;  // How many jobs run when no worker is free.
  std::optional<Ticket> yielding_;    // Stopped only so that another site gets a worker.
  bool stopping_ = false;
};

}  // namespace revisit::server
