#include "server/cluster/remote_attempts.h"

#include "algorithms/model/text.h"
#include "proto/jobs.h"
#include "proto/names.h"
#include "server/cluster/lent_site.h"
#include "server/guarded.h"
#include "server/jobs/attempt.h"
#include "server/jobs/run_job.h"
#include "server/jobs/site_messages.h"
#include "server/telemetry/log.h"
#include "server/version.h"

namespace revisit::server {
namespace {

Status GivenUp() { return {StatusCode::kAborted, "the attempt was cancelled or given up on"}; }

work::Answer WithFailure(work::Answer answer, const Status& status) {
  if (!status.ok()) *answer.mutable_failure() = FailureOf(status);
  return answer;
}

}  // namespace

struct RemoteAttempts::Loan {
  using Clock = std::chrono::steady_clock;

  const std::string lease;
  const Attempt attempt;
  const std::shared_ptr<LiveJob> live;
  LentSite site;
  std::atomic<Clock::time_point> heard = Clock::now();
};

RemoteAttempts::RemoteAttempts(storage::Store& store, JobPool& jobs, const Limits& limits,
                               Metrics& metrics)
    : store_(store), jobs_(jobs), limits_(limits), metrics_(metrics) {
  watchdog_.emplace(std::chrono::milliseconds(100), [this] { EndOverdue(); });
}

RemoteAttempts::~RemoteAttempts() {
  watchdog_.reset();
  for (const auto& loan : AllLoans()) End(*loan, InterruptedOutcome());
}

Result<work::Assignment> RemoteAttempts::Claim(const work::ClaimRequest& request) {
  if (request.version() != kVersion) {
    return InvalidArgument("version: the worker is " + proto::Quoted(request.version()) +
                           " and the server " + kVersion + ", but they must be the same");
  }
  REVISIT_TRY(proto::ValidateName(request.worker()).Within("worker"));
  const Ticket ticket = {request.site(), request.job()};
  const std::shared_ptr<LiveJob> live = jobs_.Lend(ticket);
  if (!live) return FailedPrecondition("job: it does not wait for a worker");
  const Result<Attempt> attempt =
      Attempt::Begin(store_, metrics_, ticket.site, ticket.id, request.worker());
  if (!attempt.ok()) {
    jobs_.TakeBack(ticket, /*run_again=*/!WasWithdrawn(attempt.status()));
    return attempt.status();
  }
  live->StartClock();

  work::Assignment assignment;
  *assignment.mutable_job() = attempt->job();
  // The store counts attempts, so no lease comes twice, even across restarts.
  assignment.set_lease(ticket.id + "." + std::to_string(attempt->job().attempts()) + "." +
                       ticket.site);
  assignment.set_lease_seconds(limits_.worker_silent_seconds);
  assignment.set_job_seconds(limits_.job_seconds);
  assignment.set_job_voxels(limits_.job_voxels);
  const std::lock_guard lock(mutex_);
  loans_[assignment.lease()].reset(new Loan{
      assignment.lease(), *attempt, live, {store_, jobs_.turns(), metrics_, attempt->job()}});
  return assignment;
}

Status RemoteAttempts::Report(const work::ReportRequest& request) {
  REVISIT_ASSIGN(const auto loan, Renew(request.site(), request.lease()));
  loan->live->Show(Printable(request.stage().substr(0, 40)), request.stage_progress());
  return {};
}

Result<work::Answer> RemoteAttempts::Ask(const work::Question& question) {
  REVISIT_ASSIGN(const auto loan, Renew(question.site(), question.lease()));
  work::Answer answer;
  const Status answered = Guarded([&] { return loan->site.Answer(question, answer); });
  return WithFailure(std::move(answer), answered);
}

Result<work::Answer> RemoteAttempts::Deliver(work::Parcel first,
                                             const std::function<bool(work::Parcel&)>& next) {
  REVISIT_TRY(Renew(first.site(), first.lease()).status());
  std::string bytes = std::move(*first.mutable_data());
  for (work::Parcel parcel = first; !parcel.last(); bytes += parcel.data()) {
    if (!next(parcel)) return Cancelled("the delivery was cut short");
    if (bytes.size() > INT32_MAX) return InvalidArgument("the delivery is over 2 GiB");
  }
  work::Delivery delivery;
  if (!delivery.ParseFromString(std::exchange(bytes, {})))
    return InvalidArgument("the delivery is damaged");

  REVISIT_ASSIGN(const auto loan, Renew(first.site(), first.lease()));
  if (!delivery.has_outcome())
    return WithFailure({}, Guarded([&] { return loan->site.Keep(delivery); }));
  if (!End(*loan, std::move(*delivery.mutable_outcome()))) return GivenUp();
  return work::Answer();
}

Result<std::shared_ptr<RemoteAttempts::Loan>> RemoteAttempts::Renew(const std::string& site,
                                                                    const std::string& lease) {
  const std::lock_guard lock(mutex_);
  const auto found = loans_.find(lease);
  if (found == loans_.end()) return GivenUp();
  Loan& loan = *found->second;
  if (loan.live->site() != site || loan.live->stopped()) return GivenUp();
  loan.heard = Loan::Clock::now();
  return found->second;
}

bool RemoteAttempts::End(Loan& loan, std::optional<work::Outcome> outcome) {
  if (const std::lock_guard lock(mutex_); loans_.erase(loan.lease) == 0) return false;
  const Result<v1::Job> ended =
      outcome ? loan.attempt.End(*std::move(outcome)) : loan.attempt.EndWithLostWorker();
  const Ticket ticket = {loan.live->site(), loan.live->id()};
  const bool store_failed = !ended.ok() && !WasWithdrawn(ended.status());
  if (store_failed) {
    Log(LogLevel::kError, "job will run again",
        {{"site", ticket.site}, {"job", ticket.id}, {"error", ended.status().message()}});
  }
  jobs_.TakeBack(ticket, store_failed || (ended.ok() && !proto::HasEnded(*ended)));
  return true;
}

void RemoteAttempts::EndOverdue() {
  const auto lease = std::chrono::seconds(limits_.worker_silent_seconds);
  for (const auto& loan : AllLoans()) {
    if (loan->live->stopped() || loan->site.IsKeptWaiting()) {
      End(*loan, InterruptedOutcome());
    } else if (const Status in_time = loan->live->Check(); !in_time.ok()) {
      End(*loan, loan->live->stopped() ? InterruptedOutcome() : FailedOutcome(in_time));
    } else if (Loan::Clock::now() > loan->heard.load() + lease) {
      End(*loan, std::nullopt);
    }
  }
}

std::vector<std::shared_ptr<RemoteAttempts::Loan>> RemoteAttempts::AllLoans() {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<Loan>> all;
  for (const auto& [lease, loan] : loans_) all.push_back(loan);
  return all;
}

}  // namespace revisit::server
