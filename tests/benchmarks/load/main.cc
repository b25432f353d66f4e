// A hundred robots upload at once, while an operator asks questions.
#include <fmt/format.h>
#include <zlib.h>

#include <atomic>
#include <random>
#include <thread>

#include "proto/scans.h"
#include "storage/database/tuning.h"
#include "tests/benchmarks/programs/served_store.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

constexpr int kRobots = 100;
constexpr int kSites = 10;
constexpr int kSweepPoints = 32 * 1024;
constexpr int kBatchScans = 11;  // Just over 4 MiB, as SessionWriter sends them.
constexpr int kBatches = 6;
constexpr int kScans = kBatches * kBatchScans;
constexpr double kTotalMb = 1e-6 * kRobots * kScans * kSweepPoints * 12;
constexpr char kHome[] = "load_store";
constexpr char kIngestOnly[] = "--workers 0";  // The upkeep that each seal queues waits.

using Batches = std::vector<std::vector<Scan>>;

Batches RandomBatches() {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> metres(-50, 50);
  Batches batches(kBatches);
  for (int index = 0; index < kScans; ++index) {
    PointCloud cloud;
    for (int i = 0; i < kSweepPoints; ++i) {
      cloud.points_m.push_back({metres(random), metres(random), metres(random)});
    }
    batches[index / kBatchScans].push_back(
        {{.time_ns = index, .T_session_body = Eigen::Isometry3d::Identity()}, std::move(cloud)});
  }
  return batches;
}

// Robots send the batches in different orders, so that a mix-up between sessions shows.
const std::vector<Scan>& BatchOf(const Batches& batches, int robot, int number) {
  return batches[(robot + number) % kBatches];
}

std::string_view BytesOf(const Scan& scan) { return proto::DataParts(scan.data).front(); }
std::string SiteOf(int robot) { return fmt::format("site-{}", robot % kSites); }

double SecondsForAllRobots(const std::function<void(int robot)>& work) {
  return Measure([&] {
           std::vector<std::jthread> threads;
           for (int robot = 0; robot < kRobots; ++robot) threads.emplace_back(work, robot);
         })
      .wall_s;
}

// The same bytes, threads and options, with one sync for each batch.
double DirectMbPerS(const Batches& batches) {
  std::filesystem::remove_all(kHome);
  const auto must = [](const rocksdb::Status& status) {
    if (!status.ok()) Must(Internal(status.ToString()));
  };
  rocksdb::DB* opened = nullptr;
  std::vector<rocksdb::ColumnFamilyHandle*> families;
  must(rocksdb::DB::Open(storage::TunedOptions(false), kHome, storage::TunedFamilies(false),
                         &families, &opened));
  const std::unique_ptr<rocksdb::DB> db(opened);
  rocksdb::WriteOptions synced;
  synced.sync = true;
  const double seconds = SecondsForAllRobots([&](int robot) {
    for (int number = 0; number < kBatches; ++number) {
      rocksdb::WriteBatch batch(kBatchScans * (kSweepPoints * 12 + 100));
      for (const Scan& scan : BatchOf(batches, robot, number)) {
        must(batch.Put(families[1], fmt::format("{} {}", robot, scan.header.time_ns),
                       BytesOf(scan)));
      }
      must(db->Write(synced, &batch));
    }
  });
  for (auto* family : families) must(db->DestroyColumnFamilyHandle(family));
  return kTotalMb / seconds;
}

Status UploadSession(const sdk::Client& client, const Batches& batches, int robot) {
  REVISIT_ASSIGN(const v1::Session session, client.OpenSession({.site = SiteOf(robot),
                                                                .name = std::to_string(robot),
                                                                .sensors = {{.name = "lidar"}}}));
  for (int number = 0; number < kBatches; ++number) {
    REVISIT_TRY(client.UploadScans(session, number * kBatchScans, BatchOf(batches, robot, number)));
  }
  return client.SealSession(session, kScans).status();
}

int CountLostScans(const sdk::Client& client, const Batches& batches, int robot) {
  const Result<v1::Session> session = client.GetSession(SiteOf(robot), std::to_string(robot));
  if (!session.ok() || session->state() != v1::SESSION_STATE_SEALED) return kScans;
  int lost = kScans;
  for (const v1::ListedScan& listed : Must(client.ListScans(*session))) {
    const int index = static_cast<int>(listed.index());
    const std::string_view sent =
        BytesOf(BatchOf(batches, robot, index / kBatchScans)[index % kBatchScans]);
    lost -=
        listed.data_crc32() == crc32_z(0, reinterpret_cast<const Bytef*>(sent.data()), sent.size());
  }
  return lost;
}

struct Load {
  double mb_per_s = 0;
  double peak_mb = 0;
  int failed = 0;
  int lost = 0;
  std::vector<double> query_ms;
};

Load UploadAll(const Batches& batches, bool tls) {
  std::filesystem::remove_all(kHome);
  const ServedStore server(kHome, tls, kIngestOnly);
  std::vector<sdk::Client> robots;
  for (int robot = 0; robot < kRobots; ++robot) {
    robots.push_back(server.NewClient(fmt::format("robot-{}", robot), "robot"));
  }
  const sdk::Client watcher = server.NewClient("watcher", "admin");
  Must(watcher.OpenSession({.site = SiteOf(0), .name = "spare", .sensors = {{.name = "lidar"}}}));

  Load load;
  std::atomic<int> failed = 0;
  {
    const std::jthread asking([&](const std::stop_token& stop) {
      for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
        load.query_ms.push_back(
            1000 * Measure([&] { failed += !watcher.ListSessions(SiteOf(0)).ok(); }).wall_s);
      }
    });
    load.mb_per_s = kTotalMb / SecondsForAllRobots([&](int robot) {
                      const Status sent = UploadSession(robots[robot], batches, robot);
                      if (!sent.ok() && failed++ == 0) fmt::print("{}\n", sent.message());
                    });
  }
  load.failed = failed;
  load.peak_mb = server.PeakMemoryMb();
  return load;
}

// Losses are counted after a kill -9, by a new server.
Load RunLoad(const Batches& batches, bool tls) {
  Load load = UploadAll(batches, tls);
  const ServedStore server(kHome, tls, kIngestOnly);
  const sdk::Client client = server.NewClient("checker", "operator");
  for (int robot = 0; robot < kRobots; ++robot) load.lost += CountLostScans(client, batches, robot);
  return load;
}

void Report(const std::string& name, Load load, Targets& targets) {
  std::ranges::sort(load.query_ms);
  const size_t queries = load.query_ms.size();
  fmt::print("{}: {:.0f} MB/s; {} queries, p50 {:.1f} ms, p99 {:.1f} ms\n", name, load.mb_per_s,
             queries, load.query_ms.at(queries / 2), load.query_ms.at(queries * 99 / 100));
  targets.AtMost(name + ": failed uploads and queries", load.failed, 0);
  targets.AtMost(name + ": lost scans", load.lost, 0);
  targets.AtMost(name + ": the server's peak memory, MB", load.peak_mb, 1000);
}

int Main() {
  const Batches batches = RandomBatches();
  fmt::print("{} robots send {:.0f} MB\n", kRobots, kTotalMb);
  Targets targets;
  // A disk's speed wanders, so the peer runs on both sides.
  const double direct_before = DirectMbPerS(batches);
  const Load plain = RunLoad(batches, /*tls=*/false);
  const double direct_after = DirectMbPerS(batches);
  const Load encrypted = RunLoad(batches, /*tls=*/true);
  std::filesystem::remove_all(kHome);

  const double direct = (direct_before + direct_after) / 2;
  fmt::print("RocksDB directly: {:.0f} and {:.0f} MB/s\n", direct_before, direct_after);
  Report("tokens", plain, targets);
  targets.AtLeast("tokens: ingest / RocksDB directly", plain.mb_per_s / direct, 0.5);
  Report("tokens and TLS", encrypted, targets);
  fmt::print("tokens and TLS: ingest / RocksDB directly {:.2f}\n", encrypted.mb_per_s / direct);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::Main(); }
