#include "server/telemetry/metrics.h"

#include <atomic>

#include "proto/timestamps.h"
#include "revisit/v1/service.pb.h"
#include "server/limits/limits.h"
#include "server/telemetry/metric_registry.h"
#include "storage/history/lag.h"

namespace revisit::server {
namespace {

const MetricRegistry::Buckets kRpcBucketsS = {0.001, 0.005, 0.025, 0.1, 0.25, 1, 5, 30};

// In the order of StatusCode.
constexpr const char* kCodeNames[] = {
    "OK",        "CANCELLED",      "UNKNOWN",           "INVALID_ARGUMENT",   "DEADLINE_EXCEEDED",
    "NOT_FOUND", "ALREADY_EXISTS", "PERMISSION_DENIED", "RESOURCE_EXHAUSTED", "FAILED_PRECONDITION",
    "ABORTED",   "OUT_OF_RANGE",   "UNIMPLEMENTED",     "INTERNAL",           "UNAVAILABLE",
    "DATA_LOSS", "UNAUTHENTICATED"};

struct RocksGauge {
  const char* name;
  const char* property;
  const char* help;
};

constexpr RocksGauge kRocksGauges[] = {
    {"revisit_rocksdb_memtable_bytes", "rocksdb.cur-size-all-mem-tables", "Held in memory."},
    {"revisit_rocksdb_table_bytes", "rocksdb.total-sst-files-size", "In table files."},
    {"revisit_rocksdb_blob_bytes", "rocksdb.total-blob-file-size", "In blob files."},
    {"revisit_rocksdb_pending_compaction_bytes", "rocksdb.estimate-pending-compaction-bytes",
     "That compaction has yet to rewrite."},
    {"revisit_rocksdb_keys", "rocksdb.estimate-num-keys", "Keys, estimated."},
};

constexpr std::pair<storage::Family, const char*> kFamilyLabels[] = {
    {storage::Family::kRecords, "records"},
    {storage::Family::kScans, "scans"},
    {storage::Family::kDerived, "derived"}};

}  // namespace

struct Metrics::Families : MetricRegistry {
  Counters& rpcs = Counter("revisit_rpcs_total", "Calls that have ended.");
  Histograms& rpc_time = Histogram("revisit_rpc_duration_seconds", "How long calls took.");
  prometheus::Counter& scans = Counter("revisit_ingested_scans_total", "New scans stored.").Add({});
  prometheus::Counter& bytes = Counter("revisit_ingested_bytes_total", "Their data.").Add({});
  Counters& refusals = Counter("revisit_limit_refusals_total", "Calls and jobs that met a limit.");
  prometheus::Counter& expired =
      Counter("revisit_sessions_expired_total", "Idle open sessions deleted.").Add({});
  prometheus::Counter& turned_away =
      Counter("revisit_connections_refused_total", "That found no file descriptor.").Add({});
  std::atomic<int64_t> latest_backup_s = 0;
  prometheus::Gauge& queued = Gauge("revisit_jobs_queued", "Jobs that wait for a worker.").Add({});
  prometheus::Gauge& running = Gauge("revisit_jobs_running", "Jobs that hold a worker.").Add({});
  Counters& runs = Counter("revisit_job_runs_total", "Attempts at jobs that have ended.");
  prometheus::Histogram& run_time =
      Histogram("revisit_job_duration_seconds", "How long attempts took.").Add({}, kJobBucketsS);
  Counters& built = Counter("revisit_layers_built_total", "Layers built and stored.");
  Counters& reused = Counter("revisit_layers_reused_total", "Look-ups that found a stored layer.");
};

Metrics::Metrics() : families_(std::make_unique<Families>()) {
  const auto* service =
      google::protobuf::DescriptorPool::generated_pool()->FindServiceByName("revisit.v1.Revisit");
  for (int index = 0; service != nullptr && index < service->method_count(); ++index) {
    // Prometheus sees no increase in a series that starts at 1, and alerts need the first fault.
    for (const char* code : {"OK", "DATA_LOSS", "INTERNAL"}) {
      families_->rpcs.Add({{"method", service->method(index)->name()}, {"code", code}});
    }
  }
  for (const std::string& limit : LimitNames()) families_->refusals.Add({{"limit", limit}});
  for (const char* outcome : {"succeeded", "failed", "cancelled", "interrupted", "lost"}) {
    families_->runs.Add({{"outcome", outcome}});
  }
}

Metrics::~Metrics() = default;

void Metrics::CountRpc(const std::string& method, StatusCode code, Seconds duration) {
  families_->rpcs.Add({{"method", method}, {"code", kCodeNames[static_cast<int>(code)]}})
      .Increment();
  families_->rpc_time.Add({{"method", method}}, kRpcBucketsS).Observe(duration.count());
}

void Metrics::CountIngest(int64_t scans, int64_t bytes) {
  families_->scans.Increment(static_cast<double>(scans));
  families_->bytes.Increment(static_cast<double>(bytes));
}

void Metrics::CountRefusal(std::string_view limit) {
  // A message may end in a user's text, which must not become a label.
  const prometheus::Labels labels = {{"limit", std::string(limit)}};
  if (families_->refusals.Has(labels)) families_->refusals.Add(labels).Increment();
}

void Metrics::CountExpiredSession() { families_->expired.Increment(); }

void Metrics::CountTurnedAway() { families_->turned_away.Increment(); }

void Metrics::SetBackups(int64_t latest_s, Seconds period) {
  families_->latest_backup_s = latest_s;
  families_->Gauge("revisit_backup_period_seconds", "How often a backup is due.")
      .Add({})
      .Set(period.count());
}

void Metrics::SetJobCounts(size_t queued, size_t running) {
  families_->queued.Set(static_cast<double>(queued));
  families_->running.Set(static_cast<double>(running));
}

void Metrics::CountJobOutcome(const std::string& outcome, Seconds duration) {
  families_->runs.Add({{"outcome", outcome}}).Increment();
  families_->run_time.Observe(duration.count());
}

void Metrics::CountStage(const std::string& stage, Seconds duration) {
  families_->CountStage(stage, duration.count());
}

void Metrics::SetQueueReachable(bool reachable) { families_->SetQueueReachable(reachable); }

void Metrics::CountLayerBuilt(const std::string& method) {
  families_->built.Add({{"method", method}}).Increment();
  families_->reused.Add({{"method", method}});
}

void Metrics::CountLayerReused(const std::string& method) {
  families_->built.Add({{"method", method}});
  families_->reused.Add({{"method", method}}).Increment();
}

std::string Metrics::Render(storage::Store& store, const Quotas& quotas, bool takes_uploads) {
  const storage::Database& database = store.database();
  for (const RocksGauge& gauge : kRocksGauges) {
    for (const auto& [family, label] : kFamilyLabels) {
      families_->Gauge(gauge.name, gauge.help)
          .Add({{"family", label}})
          .Set(static_cast<double>(database.Property(family, gauge.property)));
    }
  }
  const auto show = [&](const char* name, const char* help, auto value) {
    families_->Gauge(name, help).Add({}).Set(static_cast<double>(value));
  };
  show("revisit_rocksdb_writable", "1 if the store takes writes, else 0.", database.Health().ok());
  show("revisit_disk_free_bytes", "On the store's disk.", database.FreeBytes());
  show("revisit_sessions_open", "Sessions that are not sealed.",
       store.usage().total().open_sessions);
  show("revisit_takes_uploads", "1 if a robot could upload now, else 0.", takes_uploads);
  show("revisit_calls_open", "Calls under way, other than workers'.", quotas.open_calls());
  show("revisit_upload_memory_bytes", "Set aside for scans that are not yet stored.",
       quotas.upload_memory_bytes());
  if (const auto lag = storage::SumUpLag(store); lag.ok()) {
    show("revisit_sessions_flagged", "Left out of their histories.", lag->flagged_sessions);
    show("revisit_history_behind_seconds", "The longest that a history has waited for its update.",
         lag->longest_behind_s);
  }
  if (const int64_t latest_s = families_->latest_backup_s; latest_s != 0) {
    show("revisit_backup_age_seconds", "Of the latest backup, or of the server if there is none.",
         proto::Now().seconds() - latest_s);
  }
  return families_->Render();
}

}  // namespace revisit::server
