#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>

#include "algorithms/model/status.h"
#include "server/limits/quotas.h"
#include "server/telemetry/stage_meter.h"
#include "storage/database/store.h"

namespace revisit::server {

// What /metrics shows. Labels come from small fixed sets, never from users. Safe to call from many
// threads.
class Metrics : public StageMeter {
 public:
  Metrics();
  ~Metrics() override;

  void CountRpc(const std::string& method, StatusCode code, Seconds duration);
  void CountIngest(int64_t scans, int64_t bytes);
  void CountRefusal(std::string_view limit);
  void CountExpiredSession();
  void CountTurnedAway();

  // Their metrics appear with the first call. `latest_s` is since the Unix epoch.
  void SetBackups(int64_t latest_s, Seconds period);

  void SetJobCounts(size_t queued, size_t running);
  void CountJobOutcome(const std::string& outcome, Seconds duration);
  void CountStage(const std::string& stage, Seconds duration) override;
  void SetQueueReachable(bool reachable);

  void CountLayerBuilt(const std::string& method);
  void CountLayerReused(const std::string& method);

  // All of the above and the server's present state, in Prometheus's text format.
  std::string Render(storage::Store& store, const Quotas& quotas, bool takes_uploads);

 private:
  struct Families;
  std::unique_ptr<Families> families_;
};

}  // namespace revisit::server
