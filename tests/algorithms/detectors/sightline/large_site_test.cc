#include <atomic>

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/simulation/props.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

struct CountedScans : MemoryScanSource {
  explicit CountedScans(MemoryScanSource scans) : MemoryScanSource(std::move(scans)) {}
  Result<ScanData> Read(size_t index) const override {
    ++reads;
    return MemoryScanSource::Read(index);
  }
  mutable std::atomic<size_t> reads = 0;
};

struct CountedLayers : MemoryLayerStore {
  Result<std::string> Read(const LayerKey& key, const std::string& record) override {
    auto bytes = MemoryLayerStore::Read(key, record);
    read_bytes += bytes->size();
    return bytes;
  }
  size_t read_bytes = 0;
};

struct Cost {
  size_t scans_read;
  size_t layer_bytes_read;
};

// What a short session to one end of a hall reads of the site, once that has been mapped.
Cost CostOfAShortSession(double length_m) {
  const SpinningLidar lidar = {.beams = 16, .columns = 256};
  const Scene hall{.objects = {Walls({length_m, 8, 4}).At({length_m / 2, 0, 0})}};
  const Scene with_crate = hall.With(Box("crate", {1, 1, 1}).At({5, 2, 0}));
  const auto scans = std::make_shared<CountedScans>(Record(
      SimulatedSession({hall, lidar, Walk({{2, 0, 1}, {length_m - 2, 0, 1}}, length_m / 2)})));
  const auto layers = std::make_shared<CountedLayers>();
  Session site = {.name = "site", .scans = scans, .layers = layers};
  Session session = MakeSession(
      "short", SimulatedSession({with_crate, lidar, Walk({{2, 0, 1}, {8, 0, 1}}, 8), {}, 2}));
  EXPECT_OK(AlignPair(site, session));

  site.cache = nullptr;
  scans->reads = layers->read_bytes = 0;
  Progress progress;
  Session* const placed[] = {&site};
  EXPECT_OK(AlignToSite(session, placed, progress));
  EXPECT_THAT(KindsOf(*Detect(kDefaultDetector, {}, site, session, progress)),
              testing::ElementsAre(ChangeKind::kAdded));
  return {scans->reads, layers->read_bytes};
}

TEST(SightlineTest, AShortSessionReadsNoMoreOfASiteTenTimesAsLarge) {
  const Cost small = CostOfAShortSession(80);
  const Cost large = CostOfAShortSession(800);

  EXPECT_LT(large.scans_read, 1.3 * small.scans_read);
  EXPECT_LT(large.layer_bytes_read, 1.3 * small.layer_bytes_read);
}

}  // namespace
}  // namespace revisit::simulation
