// How the default detector's time and memory grow with the scans and with the site, on a real
// server.
#include <fmt/format.h>

#include "algorithms/simulation/places.h"
#include "tests/benchmarks/programs/served_store.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

constexpr char kHome[] = "scale_store";
constexpr char kSite[] = "site";

// One session through so many warehouses of one kind, which stand in a row.
MemoryScanSource RowOfHalls(const MemoryScanSource& hall, int count) {
  constexpr double kSpacingM = 20;
  const int64_t duration_ns = 2 * (hall.headers().back().time_ns - hall.headers().front().time_ns);
  std::vector<Scan> scans;
  for (int place = 0; place < count; ++place) {
    for (size_t index = 0; index < hall.headers().size(); ++index) {
      Scan& scan = scans.emplace_back(Scan{hall.headers()[index], Must(hall.Read(index))});
      scan.header.time_ns += place * duration_ns;
      scan.header.T_session_body->pretranslate(Eigen::Vector3d(0, place * kSpacingM, 0));
    }
  }
  return {hall.sensors(), std::move(scans)};
}

struct Run {
  double both_s = 0;   // To upload two sessions and compare them.
  double later_s = 0;  // Likewise for one more session.
  double peak_mb = 0;
};

Run Compare(const char* name, const ScanSource& before, const ScanSource& after,
            const ScanSource* later = nullptr) {
  std::filesystem::remove_all(kHome);
  const ServedStore server(kHome, /*tls=*/false, "");
  const sdk::Client client = server.NewClient("admin", "admin");
  CreateQuietSite(client, kSite);
  size_t changes = 0;
  const auto compare_with = [&](const std::string& session, const ScanSource& scans) {
    UploadSession(client, kSite, session, scans);
    const v1::Job job =
        AwaitSuccess(client, kSite, StartComparison(client, kSite, "before", session));
    changes = Must(client.ListChanges(kSite, job.change_set())).size();
  };
  Run run;
  run.both_s = Measure([&] {
                 UploadSession(client, kSite, "before", before);
                 compare_with("after", after);
               }).wall_s;
  run.peak_mb = server.PeakMemoryMb();
  fmt::print("{}: {} scans, {} changes, {:.1f} s, {:.0f} MB\n", name, before.headers().size(),
             changes, run.both_s, run.peak_mb);
  if (later != nullptr) {
    run.later_s = Measure([&] { compare_with("later", *later); }).wall_s;
    fmt::print("  then a visit to one hall: {} changes, {:.1f} s\n", changes, run.later_s);
  }
  std::filesystem::remove_all(kHome);
  return run;
}

Run ComparePlace(const char* name, const simulation::Place& place) {
  const simulation::SessionPair pair = Pair(place);
  return Compare(name, Record(pair.before), Record(pair.after));
}

void CheckGrowth(const std::string& name, const Run& small, const Run& large, Targets& targets) {
  targets.AtMost(name + ": growth of the time", large.both_s / small.both_s, 12);
  targets.AtMost(name + ": the server's peak memory, MB", large.peak_mb, 2000);
}

int Main() {
  Targets targets;
  const std::vector<simulation::SensorModel> camera = {simulation::DepthCamera{640, 480}};
  const Run room = ComparePlace("room", simulation::Room({.scans = 72, .sensors = camera}));
  const Run long_room = ComparePlace("room", simulation::Room({.scans = 720, .sensors = camera}));
  CheckGrowth("ten times the images", room, long_room, targets);

  const simulation::SessionPair pair = Pair(simulation::Warehouse({.scans = 110}));
  const MemoryScanSource before = Record(pair.before);
  const MemoryScanSource after = Record(pair.after);
  const Run hall = Compare("warehouse", before, after, &after);
  const Run long_hall = ComparePlace("warehouse", simulation::Warehouse({.scans = 1100}));
  CheckGrowth("ten times the sweeps", hall, long_hall, targets);

  const Run halls =
      Compare("ten warehouses", RowOfHalls(before, 10), RowOfHalls(after, 10), &after);
  CheckGrowth("ten times the area", hall, halls, targets);
  targets.AtMost("a visit to one hall of ten / of one", halls.later_s / hall.later_s, 2);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::Main(); }
