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

// What a short visit to one end of a hall reads of the site, once that has been mapped.
Cost CostOfAShortVisit(double length_m) {
  const SpinningLidar lidar = {.beams = 16, .columns = 256};
  const Scene hall{.objects = {Walls({length_m, 8, 4}).At({length_m / 2, 0, 0})}};
  const Scene with_crate = hall.With(Box("crate", {1, 1, 1}).At({5, 2, 0}));
  const auto scans = std::make_shared<CountedScans>(
      Record(SimulatedVisit({hall, lidar, Walk({{2, 0, 1}, {length_m - 2, 0, 1}}, length_m / 2)})));
  const auto layers = std::make_shared<CountedLayers>();
  Visit site = {.name = "site", .scans = scans, .layers = layers};
  Visit visit = MakeVisit(
      "short", SimulatedVisit({with_crate, lidar, Walk({{2, 0, 1}, {8, 0, 1}}, 8), {}, 2}));
  EXPECT_OK(AlignPair(site, visit));

  site.cache = nullptr;
  scans->reads = layers->read_bytes = 0;
  Progress progress;
  Visit* const placed[] = {&site};
  EXPECT_OK(AlignToSite(visit, placed, progress));
  EXPECT_THAT(KindsOf(*Detect(kDefaultDetector, {}, site, visit, progress)),
              testing::ElementsAre(ChangeKind::kAdded));
  return {scans->reads, layers->read_bytes};
}

TEST(SightlineTest, AShortVisitReadsNoMoreOfASiteTenTimesAsLarge) {
  const Cost small = CostOfAShortVisit(80);
  const Cost large = CostOfAShortVisit(800);

  EXPECT_LT(large.scans_read, 1.3 * small.scans_read);
  EXPECT_LT(large.layer_bytes_read, 1.3 * small.layer_bytes_read);
}

}  // namespace
}  // namespace revisit::simulation
