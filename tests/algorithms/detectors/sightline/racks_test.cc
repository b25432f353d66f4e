#include "algorithms/imaging/codec.h"
#include "algorithms/simulation/fleet.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit {
namespace {

// As a camera that sends JPEG would have recorded it.
MemoryScanSource Compressed(const simulation::VisitPlan& plan) {
  const MemoryScanSource raw = Record(simulation::SimulatedVisit(plan));
  std::vector<Scan> scans;
  for (const ScanHeader& header : raw.headers()) {
    ScanData data = *raw.Read(scans.size());
    if (auto* frame = std::get_if<DepthFrame>(&data))
      frame->colour = EncodeJpeg(*DecodeColour(frame->colour.value()));
    scans.push_back({header, std::move(data)});
  }
  return {raw.sensors(), std::move(scans)};
}

// The second robot finds the warehouse as the first did.
std::vector<ChangeKind> KindsFoundBetween(const simulation::VisitPlan& before,
                                          simulation::VisitPlan after) {
  simulation::VisitPlan first = before;
  first.scene.passers_by.clear();
  after.scene.objects = first.scene.objects;
  after.scene.passers_by.clear();
  return KindsOf(
      *RunDetector(MakeVisit("before", Compressed(first)), MakeVisit("after", Compressed(after))));
}

TEST(RacksTest, ADeckSeenEdgeOnBetweenTwoBeamsHasNotGone) {
  const std::vector<simulation::FleetVisit> visits = simulation::Fleet({.seed = 1});
  EXPECT_THAT(KindsFoundBetween(visits[8].plan, visits[10].plan), testing::IsEmpty());
}

TEST(RacksTest, ADeckThatIsAThinStripOfAJpegIsNotRecolored) {
  const std::vector<simulation::FleetVisit> visits =
      simulation::Fleet({.seed = 3, .visits = 12, .robots = 4, .changes = 12});
  EXPECT_THAT(KindsFoundBetween(visits[1].plan, visits[5].plan),
              testing::Not(testing::Contains(ChangeKind::kRecolored)));
}

}  // namespace
}  // namespace revisit
