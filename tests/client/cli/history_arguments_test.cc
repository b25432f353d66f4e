#include "client/cli/arguments/history_arguments.h"

#include "client/cli/printing/csv.h"
#include "proto/timestamps.h"
#include "tests/support/matchers.h"

namespace revisit::cli {
namespace {

TEST(FilterArgumentsTest, NamesTheFlagThatIsWrong) {
  constexpr StatusCode kInvalid = StatusCode::kInvalidArgument;
  EXPECT_THAT(FilterArguments{.since = "monday"}.Parse(), FailsWith(kInvalid, "--since"));
  EXPECT_THAT(FilterArguments{.kinds = {"unspecified"}}.Parse(), FailsWith(kInvalid, "--kind"));
  EXPECT_THAT(FilterArguments{.states = {"gone"}}.Parse(), FailsWith(kInvalid, "--state"));
  for (const char* box : {"1,2,3", "1,2,3,4,5,6,7", "1,2,3,4,5,nan"}) {
    EXPECT_THAT(FilterArguments{.box = box}.Parse(), FailsWith(kInvalid, "--box"));
  }
}

TEST(FilterArgumentsTest, TakesAgesCornersInAnyOrderAndBothSortsOfState) {
  const v1::HistoryFilter filter = *FilterArguments{
      .since = "2w",
      .box = "4,1,inf,-4,2,-inf",
      .states = {"Confirmed",
                 "dismissed"}}.Parse();

  EXPECT_NEAR(proto::Now().seconds() - filter.since().seconds(), 14 * 86'400, 3600);
  EXPECT_EQ(filter.box().min_m().x(), -4);
  EXPECT_EQ(filter.box().max_m().z(), INFINITY);
  EXPECT_THAT(filter.states(), testing::ElementsAre(v1::ENTRY_STATE_CONFIRMED));
  EXPECT_THAT(filter.reviews(), testing::ElementsAre(v1::REVIEW_STATE_DISMISSED));
}

TEST(CsvTest, TextStaysTextAndNumbersStayNumbers) {
  EXPECT_EQ(CsvLine({-1.5, "-1+2", " =A1", "@x", "a,\"b\"\nc", "\t=1", "süd\x1b"}),
            "-1.5,'-1+2,' =A1,'@x,\"a,\"\"b\"\"\nc\",\\x09=1,süd\\x1b\r\n");
}

}  // namespace
}  // namespace revisit::cli
