// One batch of comparisons, on the server's own worker and on one and two remote ones.
#include <fmt/format.h>

#include <deque>

#include "algorithms/simulation/places.h"
#include "tests/benchmarks/programs/served_store.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

constexpr int kSites = 12;
constexpr char kHome[] = "cluster_store";

struct RecordedPair {
  MemoryScanSource before;
  MemoryScanSource after;
};

RecordedPair RecordPair(const simulation::Place& place) {
  const simulation::SessionPair pair = Pair(place);
  return {Record(pair.before), Record(pair.after)};
}

// Each job aligns two new sessions, builds their layers and compares them.
double BatchS(const std::vector<RecordedPair>& pairs, int remote_workers) {
  std::filesystem::remove_all(kHome);
  const NatsServer nats(std::string(kHome) + "/nats");
  const ServedStore server(
      kHome, /*tls=*/false,
      remote_workers > 0 ? "--workers 0 --nats " + nats.url() : "--workers 1 --threads 1");
  std::deque<Program> workers;
  while (std::ssize(workers) < remote_workers)
    workers.emplace_back(server.WorkerCommand(fmt::format("worker-{}", workers.size()), nats));
  const sdk::Client client = server.NewClient("admin", "admin");
  for (int site = 0; site < kSites; ++site) {
    const RecordedPair& pair = pairs[site * pairs.size() / kSites];
    CreateQuietSite(client, std::to_string(site));
    UploadSession(client, std::to_string(site), "before", pair.before);
    UploadSession(client, std::to_string(site), "after", pair.after);
  }
  return Measure([&] {
           std::vector<std::string> jobs;
           for (int site = 0; site < kSites; ++site)
             jobs.push_back(StartComparison(client, std::to_string(site), "before", "after"));
           for (int site = 0; site < kSites; ++site)
             AwaitSuccess(client, std::to_string(site), jobs[site]);
         })
      .wall_s;
}

int Main() {
  const std::vector<RecordedPair> pairs = {
      RecordPair(simulation::Room({.sensors = {simulation::DepthCamera{640, 480}}})),
      RecordPair(simulation::Warehouse({}))};
  // By the number of remote workers: the better of two rounds, since a machine's speed wanders.
  double batch_s[] = {INFINITY, INFINITY, INFINITY};
  for (int run = 0; run < 6; ++run)
    batch_s[run % 3] = std::min(batch_s[run % 3], BatchS(pairs, run % 3));
  std::filesystem::remove_all(kHome);
  fmt::print("{} jobs, one thread each: built in {:.1f} s, one worker {:.1f} s, two {:.1f} s\n",
             kSites, batch_s[0], batch_s[1], batch_s[2]);
  Targets targets;
  targets.AtLeast("speed of two workers / one", batch_s[1] / batch_s[2], 1.7);
  targets.AtMost("time on a remote worker / built in", batch_s[1] / batch_s[0], 1.25);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::Main(); }
