#pragma once

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>
#include <unistd.h>

#include <fstream>
#include <string>

namespace revisit::server {

// A process's metrics, beginning with those that the server and a worker both have.
struct MetricRegistry {
  using Buckets = prometheus::Histogram::BucketBoundaries;
  using Counters = prometheus::Family<prometheus::Counter>;
  using Gauges = prometheus::Family<prometheus::Gauge>;
  using Histograms = prometheus::Family<prometheus::Histogram>;

  static inline const Buckets kJobBucketsS = {0.1, 0.25, 1, 2.5, 10, 30, 120, 600};

  // Each returns the family of that name if there is one already.
  Counters& Counter(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
  }
  Gauges& Gauge(const char* name, const char* help) {
    return prometheus::BuildGauge().Name(name).Help(help).Register(registry);
  }
  Histograms& Histogram(const char* name, const char* help) {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(registry);
  }

  void CountStage(const std::string& stage, double duration_s) {
    stage_time.Add({{"stage", stage}}, kJobBucketsS).Observe(duration_s);
  }

  void SetQueueReachable(bool reachable) {
    Gauge("revisit_nats_reachable", "1 if the work queue answers, else 0.").Add({}).Set(reachable);
  }

  // In Prometheus's text format.
  std::string Render() {
    uint64_t mapped_pages = 0;
    uint64_t resident_pages = 0;
    std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
    Gauge("process_resident_memory_bytes", "The process's memory.")
        .Add({})
        .Set(static_cast<double>(resident_pages * sysconf(_SC_PAGESIZE)));
    return prometheus::TextSerializer().Serialize(registry.Collect());
  }

  prometheus::Registry registry;
  Histograms& stage_time = Histogram("revisit_job_stage_duration_seconds", "How long stages took.");
};

inline constexpr char kMetricsMediaType[] = "text/plain; version=0.0.4; charset=utf-8";

}  // namespace revisit::server
