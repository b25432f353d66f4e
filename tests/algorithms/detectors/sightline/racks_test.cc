#include "algorithms/imaging/codec.h"
#include "algorithms/simulation/fleet.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit {
namespace {

// As a camera that sends JPEG would have recorded it.
MemoryScanSource Compressed(const simulation::SessionPlan& plan) {
  const MemoryScanSource raw = Record(simulation::SimulatedSession(plan));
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
std::vector<ChangeKind> KindsFoundBetween(const simulation::SessionPlan& before,
                                          simulation::SessionPlan after) {
  simulation::SessionPlan first = before;
  first.scene.passers_by.clear();
  after.scene.objects = first.scene.objects;
  after.scene.passers_by.clear();
  return KindsOf(*RunDetector(MakeSession("before", Compressed(first)),
                              MakeSession("after", Compressed(after))));
}

TEST(RacksTest, ADeckSeenEdgeOnBetweenTwoBeamsHasNotGone) {
  const std::vector<simulation::FleetSession> sessions = simulation::Fleet({.seed = 1});
  EXPECT_THAT(KindsFoundBetween(sessions[8].plan, sessions[10].plan), testing::IsEmpty());
}

TEST(RacksTest, ADeckThatIsAThinStripOfAJpegIsNotRecolored) {
  const std::vector<simulation::FleetSession> sessions =
      simulation::Fleet({.seed = 3, .sessions = 12, .robots = 4, .changes = 12});
  EXPECT_THAT(KindsFoundBetween(sessions[1].plan, sessions[5].plan),
              testing::Not(testing::Contains(ChangeKind::kRecolored)));
}

}  // namespace
}  // namespace revisit
