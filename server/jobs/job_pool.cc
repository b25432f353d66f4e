#include "server/jobs/job_pool.h"

#include "server/guarded.h"
#include "server/jobs/attempt.h"
#include "server/jobs/stored_site.h"
#include "server/log.h"
#include "storage/jobs.h"

namespace revisit::server {

Status JobPool::Recover() {
  REVISIT_ASSIGN(const std::vector<v1::Job> unfinished, storage::ListUnfinishedJobs(store_));
  for (const v1::Job& job : unfinished) {
    if (job.state() == v1::JOB_STATE_RUNNING) {
      Log(LogLevel::kWarning, "job was cut off by a crash",
          {{"site", job.site()}, {"job", job.id()}});
      REVISIT_TRY(storage::RequeueJob(store_, job).status());
    }
    Submit(job.site(), job.id());
  }
  return {};
}

void JobPool::StartWorkers(int count) {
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

void JobPool::Submit(const std::string& site, const std::string& id) {
  const std::lock_guard lock(mutex_);
  const auto job = std::make_shared<LiveJob>(site, id, metrics_);
  if (!jobs_.emplace(JobKey(site, id), job).second) return;
  queue_.push_back(job);
  PublishCountsLocked();
  wake_.notify_all();
}

void JobPool::Withdraw(const std::string& site, const std::string& id) {
  const std::lock_guard lock(mutex_);
  const auto found = jobs_.find({site, id});
  if (found == jobs_.end()) return;
  found->second->Stop();
  if (std::erase(queue_, found->second) > 0) jobs_.erase(found);
  PublishCountsLocked();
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

void JobPool::Work() {
  constexpr auto kPauseAfterStoreFailure = std::chrono::seconds(5);
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [this] { return stopping_ || !queue_.empty(); });
    if (stopping_) return;
    const std::shared_ptr<LiveJob> job = queue_.front();
    queue_.pop_front();
    PublishCountsLocked();

    lock.unlock();
    StoredSite site(store_, turns_, metrics_, job->site());
    const Status stored = Guarded([&] { return AttemptJob(*job, store_, site, metrics_); });
    lock.lock();

    if (stored.ok()) {
      jobs_.erase({job->site(), job->id()});
    } else {
      Log(LogLevel::kError, "job will run again",
          {{"site", job->site()}, {"job", job->id()}, {"error", stored.message()}});
      wake_.wait_for(lock, kPauseAfterStoreFailure, [this] { return stopping_; });
      queue_.push_back(job);
    }
    PublishCountsLocked();
  }
}

void JobPool::PublishCountsLocked() {
  metrics_.SetJobCounts(queue_.size(), jobs_.size() - queue_.size());
}

}  // namespace revisit::server
