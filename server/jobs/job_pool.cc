#include "server/jobs/job_pool.h"

#include "proto/jobs.h"
#include "server/guarded.h"
#include "server/jobs/attempt.h"
#include "server/jobs/stored_site.h"
#include "server/log.h"
#include "storage/jobs.h"
#include "storage/keys.h"

namespace revisit::server {

Status JobPool::Recover() {
  REVISIT_ASSIGN(const std::vector<v1::Job> unfinished, storage::ListUnfinishedJobs(store_));
  for (const v1::Job& job : unfinished) {
    if (job.state() == v1::JOB_STATE_RUNNING) {
      Log(LogLevel::kWarning, "job was cut off by a crash",
          {{"site", job.site()}, {"job", job.id()}});
      // On a full disk this fails, which must not keep the server from serving reads.
      const Result<v1::Job> recorded = storage::RecordCrash(store_, job);
      if (recorded.ok() && proto::HasEnded(*recorded)) {
        Log(LogLevel::kError, "job failed",
            {{"site", job.site()}, {"job", job.id()}, {"error", recorded->error().message()}});
        metrics_.CountJobOutcome("failed", {});
        continue;
      }
    }
    REVISIT_ASSIGN(const stored::JobRecord record, storage::GetJob(store_, job.site(), job.id()));
    Enqueue({job.site(), job.id(), record.crashes() > 0});
  }
  return {};
}

void JobPool::StartWorkers(int count) {
  const std::lock_guard lock(mutex_);
  worker_count_ = count;
  for (int index = 0; index < count; ++index) workers_.emplace_back([this] { Work(); });
}

void JobPool::Stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    for (const auto& [key, job] : jobs_) job->Stop();
  }
  wake_.notify_all();
  for (std::thread& worker : workers_) worker.join();
  workers_.clear();
}

Status JobPool::CheckRoom(const std::string& site, const std::string& request_id) const {
  {
    const std::lock_guard lock(mutex_);
    if (std::cmp_less(queue_.Waiting(site), limits_.site_queued_jobs)) return {};
  }
  const std::string request = storage::keys::Request(site, request_id);
  if (store_.database().Get(storage::Family::kRecords, request).ok()) return {};
  return limits_.Refuse(&Limits::site_queued_jobs, "the site has too many jobs waiting");
}

void JobPool::Submit(const std::string& site, const std::string& id) { Enqueue({site, id}); }

void JobPool::Withdraw(const std::string& site, const std::string& id) {
  const std::lock_guard lock(mutex_);
  const auto found = jobs_.find({site, id});
  if (found == jobs_.end()) return;
  found->second->Stop();
  if (queue_.IsRunning({site, id})) return;
  queue_.Remove({site, id});
  jobs_.erase(found);
  QueueChangedLocked();
}

std::shared_ptr<const LiveJob> JobPool::Find(const std::string& site, const std::string& id) const {
  const std::lock_guard lock(mutex_);
  const auto found = jobs_.find({site, id});
  return found == jobs_.end() ? nullptr : found->second;
}

bool JobPool::stopping() const {
  const std::lock_guard lock(mutex_);
  return stopping_;
}

void JobPool::Enqueue(const Ticket& ticket) {
  const std::lock_guard lock(mutex_);
  const auto job = std::make_shared<LiveJob>(ticket.site, ticket.id, limits_, metrics_);
  if (!jobs_.emplace(JobKey(ticket.site, ticket.id), job).second) return;
  queue_.Add(ticket);
  QueueChangedLocked();
}

void JobPool::Work() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    const std::optional<Ticket> ticket = queue_.Start();
    if (!ticket) {
      wake_.wait(lock);
      continue;
    }
    const JobKey key(ticket->site, ticket->id);
    QueueChangedLocked();
    const bool stored = RunUnlocked(*jobs_.at(key), lock);
    const bool yielded = yielding_ == ticket;
    if (yielded) yielding_.reset();
    if (stored && !yielded) {
      queue_.Remove(*ticket);
      jobs_.erase(key);
    } else {
      // If it has ended after all, the next attempt finds that in the store.
      jobs_[key] = std::make_shared<LiveJob>(ticket->site, ticket->id, limits_, metrics_);
      queue_.PutBack(*ticket);
    }
    QueueChangedLocked();
  }
}

bool JobPool::RunUnlocked(LiveJob& job, std::unique_lock<std::mutex>& lock) {
  constexpr auto kPauseAfterStoreFailure = std::chrono::seconds(5);
  lock.unlock();
  StoredSite site(store_, turns_, metrics_, job.site());
  const Status stored = Guarded([&] { return AttemptJob(job, store_, site, metrics_); });
  lock.lock();
  if (stored.ok()) return true;
  Log(LogLevel::kError, "job will run again",
      {{"site", job.site()}, {"job", job.id()}, {"error", stored.message()}});
  wake_.wait_for(lock, kPauseAfterStoreFailure, [this] { return stopping_; });
  return false;
}

void JobPool::QueueChangedLocked() {
  if (!yielding_ && queue_.running() == worker_count_) {
    yielding_ = queue_.InTheWay();
    if (yielding_) jobs_.at({yielding_->site, yielding_->id})->Stop();
  }
  metrics_.SetJobCounts(queue_.waiting(), queue_.running());
  wake_.notify_all();
}

}  // namespace revisit::server
