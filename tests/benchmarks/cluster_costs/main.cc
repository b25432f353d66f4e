// What one scan costs a shard and a worker, from its upload over TLS to the site's history.
#include <fmt/format.h>

#include <thread>

#include "algorithms/simulation/places.h"
#include "tests/benchmarks/programs/served_store.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

constexpr int kSessions = 8;
constexpr char kHome[] = "costs_store";
constexpr char kSite[] = "site";

double FolderBytes(const std::filesystem::path& folder) {
  double bytes = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder))
    bytes += file.is_regular_file() ? static_cast<double>(file.file_size()) : 0;
  return bytes;
}

double WorkerBytes(const Program& worker, const std::string& way) {
  const std::string line = worker.MetricLines("revisit_worker_" + way + "_bytes_total");
  return std::stod(line.substr(line.find(' ')));
}

struct Costs {
  double scans = 0;
  double uploaded_bytes = 0;
  double ingest_s = 0;
  double serving_s = 0;
  double worker_s = 0;
  double worker_bytes = 0;
  double worker_peak_mb = 0;
};

Costs RunSessions(const simulation::Place& place) {
  const NatsServer nats(std::string(kHome) + "/nats");
  const ServedStore server(kHome, /*tls=*/true, "--workers 0 --nats " + nats.url());
  const sdk::Client client = server.NewClient("admin", "admin");
  Costs costs;
  for (size_t index = 0; index < place.sessions.size(); ++index) {
    const std::string name = fmt::format("visit-{}", index);
    const MemoryScanSource scans = Record(simulation::SimulatedSession(place.sessions[index]));
    const double idle_s = server.CpuS();
    UploadSession(client, kSite, name, scans);
    std::this_thread::sleep_for(std::chrono::seconds(1));  // For RocksDB to flush.
    const double ingested_s = server.CpuS();

    const Program worker(server.WorkerCommand(name, nats));
    const double started_s = worker.CpuS();
    AwaitSuccess(client, kSite, Must(client.GetSite(kSite)).upkeep_job());
    const v1::Session session = Must(client.GetSession(kSite, name));
    costs.scans += static_cast<double>(session.scan_count());
    costs.uploaded_bytes += static_cast<double>(session.size_bytes());
    costs.ingest_s += ingested_s - idle_s;
    costs.serving_s += server.CpuS() - ingested_s;
    costs.worker_s += worker.CpuS() - started_s;
    costs.worker_bytes += WorkerBytes(worker, "received") + WorkerBytes(worker, "sent");
    costs.worker_peak_mb = std::max(costs.worker_peak_mb, worker.PeakMemoryMb());
  }
  return costs;
}

void PrintCosts(const char* sensor, const simulation::Place& place) {
  std::filesystem::remove_all(kHome);
  const Costs costs = RunSessions(place);
  { const ServedStore emptying_the_log(kHome, /*tls=*/false, "--workers 0"); }
  const double per_1000 = 1e-3 / costs.scans;
  fmt::print(
      "{}, for each of {} scans:\n"
      "  uploaded {:.0f} kB, on disk {:.0f} kB, between shard and worker {:.0f} kB\n"
      "  the shard's CPU: {:.2f} ms to ingest, {:.2f} ms to serve the worker\n"
      "  the worker's CPU: {:.1f} ms, with at most {:.0f} MB of memory\n",
      sensor, costs.scans, costs.uploaded_bytes * per_1000,
      FolderBytes(std::string(kHome) + "/store") * per_1000, costs.worker_bytes * per_1000,
      1e3 * costs.ingest_s / costs.scans, 1e3 * costs.serving_s / costs.scans,
      1e3 * costs.worker_s / costs.scans, costs.worker_peak_mb);
  std::filesystem::remove_all(kHome);
}

int Main() {
  PrintCosts("32-beam lidar",
             simulation::Warehouse({.sessions = kSessions, .scans = 100, .changes = 2}));
  PrintCosts("640 x 480 depth camera with colour",
             simulation::Room({.sessions = kSessions,
                               .scans = 60,
                               .changes = 2,
                               .sensors = {simulation::DepthCamera{640, 480}}}));
  return 0;
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::Main(); }
