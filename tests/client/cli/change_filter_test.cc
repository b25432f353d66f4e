#include "client/cli/change_filter.h"

#include "tests/support/matchers.h"

namespace revisit::cli {
namespace {

TEST(ChangeFilterTest, PassesAMoveThatTouchesTheBoxAtEitherEnd) {
  const Change move{.kind = ChangeKind::kMoved,
                    .center_m = {5, 0, 0},
                    .size_m = {1, 1, 1},
                    .from_m = Eigen::Vector3d(-5, 0, 0)};
  EXPECT_TRUE(ChangeFilter::Parse("", {}, "5.4,0,0,9,1,1")->Passes(move));
  EXPECT_TRUE(ChangeFilter::Parse("", {}, "-4,1,1,-4.6,0,0")->Passes(move));
  EXPECT_FALSE(ChangeFilter::Parse("", {}, "-4,-1,-1,4,1,1")->Passes(move));
  EXPECT_TRUE(ChangeFilter::Parse("", {"added", "moved"}, "")->Passes(move));
  EXPECT_FALSE(ChangeFilter::Parse("", {"added"}, "")->Passes(move));
}

TEST(ChangeFilterTest, NamesTheFlagThatIsWrong) {
  constexpr StatusCode kInvalid = StatusCode::kInvalidArgument;
  EXPECT_THAT(ChangeFilter::Parse("monday", {}, ""), FailsWith(kInvalid, "--since"));
  EXPECT_THAT(ChangeFilter::Parse("", {"gone"}, ""), FailsWith(kInvalid, "--kind"));
  for (const char* box : {"1,2,3", "1,2,3,4,5,6,7", "1,2,3,4,5,nan"}) {
    EXPECT_THAT(ChangeFilter::Parse("", {}, box), FailsWith(kInvalid, "--box"));
  }
}

}  // namespace
}  // namespace revisit::cli
