#pragma once

#include "server/telemetry/metric_registry.h"
#include "server/telemetry/stage_meter.h"

namespace revisit::server {

// What a worker's /metrics shows. Safe to call from many threads.
class WorkerMetrics : public StageMeter {
 public:
  WorkerMetrics() {
    for (const char* outcome : {"delivered", "interrupted", "refused"})
      runs_.Add({{"outcome", outcome}});
    SetQueueReachable(false);
  }

  void CountStage(const std::string& stage, Seconds duration) override {
    registry_.CountStage(stage, duration.count());
  }
  void CountRun(const char* outcome) { runs_.Add({{"outcome", outcome}}).Increment(); }
  void CountFailedClaim() { failed_claims_.Increment(); }
  void CountReceived(size_t bytes) { received_.Increment(static_cast<double>(bytes)); }
  void CountSent(size_t bytes) { sent_.Increment(static_cast<double>(bytes)); }
  void SetBusy(bool busy) { busy_.Set(busy); }
  void SetQueueReachable(bool reachable) { registry_.SetQueueReachable(reachable); }

  std::string Render() { return registry_.Render(); }

 private:
  prometheus::Counter& Count(const char* name, const char* help) {
    return registry_.Counter(name, help).Add({});
  }

  MetricRegistry registry_;
  MetricRegistry::Counters& runs_ =
      registry_.Counter("revisit_worker_runs_total", "Attempts at jobs that have ended.");
  prometheus::Counter& failed_claims_ =
      Count("revisit_worker_failed_claims_total", "Offers whose server did not serve this worker.");
  prometheus::Counter& received_ =
      Count("revisit_worker_received_bytes_total", "Scans and layers read.");
  prometheus::Counter& sent_ = Count("revisit_worker_sent_bytes_total", "Layers and results sent.");
  prometheus::Gauge& busy_ = registry_.Gauge("revisit_worker_busy", "1 during a job.").Add({});
};

}  // namespace revisit::server
