#include "server/jobs/job_pool.h"

#include "proto/jobs.h"
#include "server/guarded.h"
#include "server/jobs/attempt.h"
#include "server/jobs/run_job.h"
#include "server/jobs/stored_site.h"
#include "server/telemetry/log.h"
#include "storage/database/keys.h"
#include "storage/jobs/job_attempts.h"
#include "storage/jobs/jobs.h"
#include "storage/sessions/sites.h"

namespace revisit::server {

Status JobPool::Recover() {
  REVISIT_ASSIGN(const std::vector<v1::Job> unfinished, storage::ListUnfinishedJobs(store_));
  for (const v1::Job& job : unfinished) {
    // A remote worker's job is not what crashed the server.
    if (job.state() == v1::JOB_STATE_RUNNING && !job.worker().empty()) {
      static_cast<void>(storage::RequeueJob(store_, job));  // The next claim serves as well.
    } else if (job.state() == v1::JOB_STATE_RUNNING) {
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
    Submit(job.site(), job.id());
  }
  for (const v1::Job& job : unfinished) SubmitUpkeep(job.site());  // A session may be set aside.
  return {};
}

void JobPool::StartWorkers(int count, bool preempt) {
  const std::lock_guard lock(mutex_);
  if (preempt) preempt_at_ = count;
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

void JobPool::Submit(const std::string& site, const std::string& id) {
  const Result<stored::JobRecord> record = storage::GetJob(store_, site, id);
  if (!record.ok()) return Enqueue({site, id});  // Its attempt will say what is wrong.
  if (proto::HasEnded(record->job())) return;
  Enqueue({site, id, record->crashes() > 0, !record->job().has_comparison()});
}

void JobPool::SubmitUpkeep(const std::string& site) {
  const Result<stored::SiteRecord> record = storage::GetSite(store_, site);
  if (record.ok() && !record->site().upkeep_job().empty())
    Submit(site, record->site().upkeep_job());
}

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

std::vector<Ticket> JobPool::AwaitHeads(uint64_t& revision, std::chrono::milliseconds timeout) {
  std::unique_lock lock(mutex_);
  wake_.wait_for(lock, timeout, [&] { return revision_ != revision; });
  revision = revision_;
  std::vector<Ticket> heads = queue_.Heads();
  lock.unlock();
  if (heads.empty() || !store_.database().Health().ok()) return {};
  std::erase_if(heads,
                [this](const Ticket& head) { return turns_.IsTaken(AligningOf(head.site)); });
  return heads;
}

std::shared_ptr<LiveJob> JobPool::Lend(const Ticket& ticket) {
  if (turns_.IsTaken(AligningOf(ticket.site))) return nullptr;
  const std::lock_guard lock(mutex_);
  if (stopping_ || !queue_.Start(ticket)) return nullptr;
  QueueChangedLocked();
  return jobs_.at({ticket.site, ticket.id});
}

void JobPool::TakeBack(const Ticket& ticket, bool run_again) {
  if (run_again) SubmitUpkeep(ticket.site);
  const std::lock_guard lock(mutex_);
  TakeBackLocked(ticket, run_again);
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
    QueueChangedLocked();
    const bool run_again = RunUnlocked(*jobs_.at({ticket->site, ticket->id}), lock);
    TakeBackLocked(*ticket, run_again);
  }
}

bool JobPool::RunUnlocked(LiveJob& job, std::unique_lock<std::mutex>& lock) {
  constexpr auto kPauseAfterStoreFailure = std::chrono::seconds(5);
  lock.unlock();
  const Result<bool> run_again = Guarded([&] { return Run(job); });
  lock.lock();
  if (run_again.ok()) return *run_again;
  if (WasWithdrawn(run_again.status())) return false;
  Log(LogLevel::kError, "job will run again",
      {{"site", job.site()}, {"job", job.id()}, {"error", run_again.status().message()}});
  wake_.wait_for(lock, kPauseAfterStoreFailure, [this] { return stopping_; });
  return true;
}

Result<bool> JobPool::Run(LiveJob& job) {
  REVISIT_ASSIGN(const Attempt attempt,
                 Attempt::Begin(store_, metrics_, job.site(), job.id(), /*worker=*/""));
  StoredSite site(store_, turns_, metrics_, attempt.job());
  const Result<v1::Job> ended = attempt.End(RunJob(attempt.job(), site, job));
  job.BeginStage("");
  REVISIT_TRY(ended.status());
  if (proto::HasEnded(*ended)) return false;
  SubmitUpkeep(job.site());  // A session may have been set aside.
  return true;
}

void JobPool::TakeBackLocked(const Ticket& ticket, bool run_again) {
  const JobKey key(ticket.site, ticket.id);
  jobs_.at(key)->Announce();
  if (yielding_ == ticket) yielding_.reset();
  if (run_again) {
    // If it has been cancelled meanwhile, the next attempt finds that in the store.
    jobs_[key] = std::make_shared<LiveJob>(ticket.site, ticket.id, limits_, metrics_);
    queue_.PutBack(ticket);
  } else {
    queue_.Remove(ticket);
    jobs_.erase(key);
  }
  QueueChangedLocked();
}

void JobPool::QueueChangedLocked() {
  if (!yielding_ && queue_.running() == preempt_at_) {
    yielding_ = queue_.InTheWay();
    if (yielding_) jobs_.at({yielding_->site, yielding_->id})->Stop();
  }
  ++revision_;
  metrics_.SetJobCounts(queue_.waiting(), queue_.running());
  wake_.notify_all();
}

}  // namespace revisit::server
