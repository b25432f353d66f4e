#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>

#include "algorithms/pipeline/progress.h"
#include "revisit/v1/job.pb.h"
#include "server/limits/limits.h"
#include "server/telemetry/stage_meter.h"

namespace revisit::server {

// What is known of an unfinished job only in memory: its stage, and whether it should stop.
// Safe to call from many threads.
class LiveJob : public Progress {
 public:
  LiveJob(std::string site, std::string id, const Limits& limits, StageMeter& meter)
      : site_(std::move(site)), id_(std::move(id)), limits_(limits), meter_(meter) {}

  const std::string& site() const { return site_; }
  const std::string& id() const { return id_; }

  // An empty name ends the current stage without starting another.
  void BeginStage(std::string_view name) override;
  void Advance(double fraction) override;
  Status Check() const override;
  Status CheckVoxels(size_t count) const override;

  // Takes up what a remote worker has reported. That worker times the stages.
  void Show(const std::string& stage, double fraction);

  // Starts the time that an attempt may take.
  void StartClock();

  // Makes Check() fail from now on.
  void Stop();
  bool stopped() const { return stopped_; }

  // Fills in the stage and its progress.
  void Describe(v1::Job& job) const;

  // For watchers: a count that grows whenever the job may have changed, here or in the store.
  uint64_t revision() const;
  void Announce();
  void WaitPast(uint64_t revision, std::chrono::milliseconds timeout) const;

 private:
  using Clock = std::chrono::steady_clock;

  void AnnounceLocked();

  const std::string site_;
  const std::string id_;
  const Limits& limits_;
  StageMeter& meter_;
  std::atomic<bool> stopped_ = false;
  std::atomic<Clock::time_point> deadline_ = Clock::time_point::max();

  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
  uint64_t revision_ = 0;
  Clock::time_point announced_;
  std::string stage_;
  Clock::time_point stage_start_;
  double fraction_ = 0;
};

}  // namespace revisit::server
