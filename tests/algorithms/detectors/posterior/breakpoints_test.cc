#include "algorithms/layers/counts/breakpoints.h"

#include "tests/support/matchers.h"

namespace revisit::posterior {
namespace {

using testing::ElementsAre;

// Each stretch lasts `epochs` epochs of 20 rays, of which so many hit. Returns where periods start.
std::vector<int> Starts(const BreakpointRule& rule, const std::vector<uint32_t>& stretches,
                        int epochs = 5) {
  Timeline timeline;
  for (int epoch = 0; epoch < epochs * std::ssize(stretches); ++epoch) {
    const uint32_t hits = stretches[epoch / epochs];
    timeline.Add(Period::Of(epoch, {hits, 20, (40 - hits) * kPathUnitsPerVoxel / 2}), rule);
  }
  timeline.Close(rule);
  std::vector<int> starts;
  for (const Period& period : timeline.periods()) starts.push_back(period.first);
  return starts;
}

TEST(BreakpointsTest, EveryMeasureFindsAChangeAndLeavesAHalfOpenVoxelAlone) {
  for (const Model model : {Model::kReflection, Model::kDecayRate}) {
    for (const Measure measure :
         {Measure::kProbabilistic, Measure::kBic, Measure::kEntropy, Measure::kBinary}) {
      EXPECT_THAT(Starts({model, measure}, {18, 0}), ElementsAre(0, 5));
      EXPECT_THAT(Starts({model, measure}, {8, 8}), ElementsAre(0));
    }
    EXPECT_THAT(Starts({model, Measure::kStatic}, {18, 0}), ElementsAre(0));
  }
}

TEST(BreakpointsTest, OnlyARealValuedMapSeesAChangeBelowOneHalf) {
  EXPECT_THAT(Starts({.measure = Measure::kProbabilistic}, {0, 7}), ElementsAre(0, 5));
  EXPECT_THAT(Starts({.measure = Measure::kBinary}, {0, 7}), ElementsAre(0));
}

TEST(BreakpointsTest, FindsSeveralInOneVoxel) {
  EXPECT_EQ(Starts({.search = Search::kSingle}, {0, 18, 0, 12}).size(), 2);
  EXPECT_THAT(Starts({.search = Search::kRecursive}, {0, 18, 0, 12}), ElementsAre(0, 5, 10, 15));
  EXPECT_THAT(Starts({.search = Search::kStreaming}, {0, 18, 0, 12}, 100),
              ElementsAre(0, 100, 200, 300));
}

TEST(BreakpointsTest, FindsAChangeThatWasSoonUndone) {
  EXPECT_THAT(Starts({.search = Search::kRecursive}, {0, 0, 0, 0, 0, 14, 0, 0, 0, 0}, 1),
              ElementsAre(0, 5, 6));
  EXPECT_THAT(Starts({.search = Search::kRecursive}, {2, 14, 2}, 1), ElementsAre(0, 1, 2));
}

TEST(BreakpointsTest, AStreamKeepsLittleAndDropsWhatPrecedesABreakpoint) {
  const BreakpointRule rule{.search = Search::kStreaming};
  Timeline timeline;
  for (int epoch = 0; epoch < 1000; ++epoch) timeline.Add(Period::Of(epoch, {0, 20, 5000}), rule);
  EXPECT_LE(timeline.periods().size(), 24);
  timeline.Add(Period::Of(1000, {20, 20, 2000}), rule);
  ASSERT_EQ(timeline.periods().size(), 2);
  EXPECT_EQ(timeline.periods()[0].counts.passes, 20'000);
  EXPECT_EQ(timeline.periods()[1].counts, (Counts{20, 20, 2000}));
}

}  // namespace
}  // namespace revisit::posterior
