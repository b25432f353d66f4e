// A box-and-time query among a million entries, beside the same among ten thousand. The larger
// history has a hundred times as many in the same place and year, apart from the answer itself.
#include <fmt/format.h>

#include <filesystem>

#include "algorithms/simulation/random.h"
#include "proto/geometry.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/history/entries.h"
#include "storage/history/entry_queries.h"
#include "storage/sessions/sites.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

constexpr char kQueryStore[] = "history_query_store";
constexpr int64_t kDayNs = 86'400'000'000'000;
constexpr int kAnswers = 20;
const Eigen::AlignedBox3d kSiteM(Eigen::Vector3d(0, 0, 0), Eigen::Vector3d(300, 200, 8));
const Eigen::AlignedBox3d kAisleM(Eigen::Vector3d(100, 50, 0), Eigen::Vector3d(120, 53, 8));
constexpr int64_t kSinceNs = 200 * kDayNs;
constexpr int64_t kUntilNs = 207 * kDayNs;

v1::Entry RandomEntry(int64_t id, simulation::Random& random) {
  const bool is_answer = id <= kAnswers;
  const Eigen::AlignedBox3d& region_m = is_answer ? kAisleM : kSiteM;
  Eigen::Vector3d center_m;
  int64_t time_ns = 0;
  do {
    for (const int axis : {0, 1, 2})
      center_m[axis] = random.Uniform(region_m.min()[axis], region_m.max()[axis]);
    time_ns = static_cast<int64_t>(is_answer ? random.Uniform(kSinceNs, kUntilNs)
                                             : random.Uniform(0, 365 * kDayNs));
  } while (!is_answer && kAisleM.exteriorDistance(center_m) < 1 && time_ns >= kSinceNs &&
           time_ns <= kUntilNs);
  v1::Entry entry;
  entry.set_site("s");
  entry.set_id(id);
  entry.set_state(v1::ENTRY_STATE_CONFIRMED);
  entry.mutable_review()->set_state(v1::REVIEW_STATE_OPEN);
  v1::Change& change = *entry.mutable_change();
  change.set_kind(v1::CHANGE_KIND_ADDED);
  *change.mutable_center_m() = proto::ToProto(center_m);
  *change.mutable_size_m() =
      proto::ToProto(Eigen::Vector3d(Eigen::Vector3d::Constant(random.Uniform(0.2, 1))));
  *change.mutable_between()->mutable_after_time() = proto::ToTimestamp(time_ns);
  for (const char* robot : {"tug", "picker", "forklift"}) entry.add_supporting()->set_robot(robot);
  return entry;
}

void Fill(int64_t count) {
  storage::Store store(Must(storage::Database::Open({.folder = kQueryStore})));
  Must(storage::CreateSite(store, "s"));
  simulation::Random random(1);
  stored::HistoryRecord history;
  for (int64_t id = 1; id <= count;) {
    storage::Batch batch;
    for (const int64_t end = std::min(count + 1, id + 10'000); id < end; ++id) {
      v1::Entry entry = RandomEntry(id, random);
      storage::PutEntry(entry, nullptr, history, batch);
    }
    batch.PutRecord(storage::keys::History("s"), history);
    Must(store.database().Commit(batch));
  }
}

double QueryS(int64_t count) {
  constexpr int kQueries = 200;
  std::filesystem::remove_all(kQueryStore);
  Fill(count);
  // Opened again, so that both are read from files.
  const storage::Store store(Must(storage::Database::Open({.folder = kQueryStore})));
  v1::ListHistoryRequest request;
  request.set_site("s");
  *request.mutable_filter()->mutable_box() = proto::ToProto(kAisleM);
  *request.mutable_filter()->mutable_since() = proto::ToTimestamp(kSinceNs);
  *request.mutable_filter()->mutable_until() = proto::ToTimestamp(kUntilNs);
  const auto ask = [&] {
    for (int i = 0; i < kQueries; ++i) {
      if (Must(storage::ListHistory(store, request)).entries_size() != kAnswers)
        Must(Internal("a wrong answer"));
    }
  };
  const double query_s = Measure(ask, 10).wall_s / kQueries;
  fmt::print("{} entries: {:.3f} ms\n", count, 1e3 * query_s);
  return query_s;
}

int Main() {
  const double small_s = QueryS(10'000);
  Targets targets;
  targets.AtMost("a million over ten thousand", QueryS(1'000'000) / small_s, 3);
  std::filesystem::remove_all(kQueryStore);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::Main(); }
