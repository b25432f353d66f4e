#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>

#include "revisit/work/work.pb.h"
#include "server/jobs/job_pool.h"
#include "server/periodic.h"

namespace revisit::server {

// The jobs that remote workers hold, each under a lease that ends if its worker falls silent. The
// functions are the RPCs of work.proto. Safe to call from many threads.
class RemoteAttempts {
 public:
  RemoteAttempts(storage::Store& store, JobPool& jobs, const Limits& limits, Metrics& metrics);

  // Puts their jobs back in the queue.
  ~RemoteAttempts();

  Result<work::Assignment> Claim(const work::ClaimRequest& request);
  Status Report(const work::ReportRequest& request);
  Result<work::Answer> Ask(const work::Question& question);
  Result<work::Answer> Deliver(work::Parcel first, const std::function<bool(work::Parcel&)>& next);

 private:
  struct Loan;

  Result<std::shared_ptr<Loan>> Renew(const std::string& site, const std::string& lease);

  // Without an outcome, the worker is lost. False if another thread has ended the loan first.
  bool End(Loan& loan, std::optional<work::Outcome> outcome);

  void EndOverdue();
  std::vector<std::shared_ptr<Loan>> AllLoans();

  storage::Store& store_;
  JobPool& jobs_;
  const Limits limits_;
  Metrics& metrics_;

  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Loan>> loans_;  // By lease.
  std::optional<Periodic> watchdog_;
};

}  // namespace revisit::server
