#include "server/jobs/live_job.h"

#include <algorithm>
#include <utility>

namespace revisit::server {

void LiveJob::BeginStage(std::string_view name) {
  const std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (!stage_.empty()) meter_.CountStage(stage_, now - stage_start_);
  stage_ = name;
  stage_start_ = now;
  fraction_ = 0;
  AnnounceLocked();
}

void LiveJob::Advance(double fraction) {
  constexpr auto kAnnouncePeriod = std::chrono::milliseconds(100);
  const std::lock_guard lock(mutex_);
  fraction_ = std::max(fraction_, std::min(fraction, 1.0));  // Threads report out of order.
  if (Clock::now() - announced_ >= kAnnouncePeriod) AnnounceLocked();
}

void LiveJob::Show(const std::string& stage, double fraction) {
  const std::lock_guard lock(mutex_);
  stage_ = stage;
  fraction_ = fraction;
  AnnounceLocked();
}

Status LiveJob::Check() const {
  if (stopped_) return Cancelled("the job was stopped");
  if (Clock::now() < deadline_.load()) return {};
  return limits_.Refuse(&Limits::job_seconds, "the job takes too long");
}

Status LiveJob::CheckVoxels(size_t count) const {
  if (std::cmp_less_equal(count, limits_.job_voxels)) return {};
  return limits_.Refuse(&Limits::job_voxels, "the job needs too many voxels; choose larger ones");
}

void LiveJob::StartClock() { deadline_ = Clock::now() + std::chrono::seconds(limits_.job_seconds); }

void LiveJob::Stop() {
  stopped_ = true;
  Announce();
}

void LiveJob::Describe(v1::Job& job) const {
  const std::lock_guard lock(mutex_);
  job.set_stage(stage_);
  job.set_stage_progress(fraction_);
}

uint64_t LiveJob::revision() const {
  const std::lock_guard lock(mutex_);
  return revision_;
}

void LiveJob::Announce() {
  const std::lock_guard lock(mutex_);
  AnnounceLocked();
}

void LiveJob::WaitPast(uint64_t revision, std::chrono::milliseconds timeout) const {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, timeout, [&] { return revision_ > revision; });
}

void LiveJob::AnnounceLocked() {
  ++revision_;
  announced_ = Clock::now();
  changed_.notify_all();
}

}  // namespace revisit::server
