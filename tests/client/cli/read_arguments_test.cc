#include "client/cli/arguments/read_arguments.h"

#include "tests/support/matchers.h"

namespace revisit::cli {
namespace {

template <typename Value>
void SetFlag(const std::vector<Argument>& arguments, const std::string& usage, Value value) {
  const auto found = std::ranges::find(arguments, usage, &Argument::usage);
  ASSERT_NE(found, arguments.end()) << usage;
  *std::get<Value*>(found->field) = std::move(value);
}

TEST(ReadArgumentsTest, ARecordingsOwnFlagsOutweighTheCommonOnes) {
  ReadArguments common, before, after;
  std::vector<Argument> arguments;
  common.Declare(arguments);
  before.DeclareFor("before", arguments);
  after.DeclareFor("after", arguments);
  SetFlag(arguments, "--depth-scale UNITS", std::optional(1000.0));
  SetFlag(arguments, "--poses FILE", std::optional<std::string>("p.txt"));
  SetFlag(arguments, "--after-depth-scale UNITS", std::optional(5000.0));
  SetFlag(arguments, "--before-fixed-sensor", true);

  const formats::ReadOptions first = *before.Over(common).Parse();
  const formats::ReadOptions second = *after.Over(common).Parse();

  EXPECT_EQ(first.depth_units_per_m, 1000);
  EXPECT_TRUE(first.fixed_sensor);
  EXPECT_FALSE(first.poses);
  EXPECT_EQ(second.depth_units_per_m, 5000);
  EXPECT_FALSE(second.fixed_sensor);
  EXPECT_EQ(second.poses, "p.txt");
}

}  // namespace
}  // namespace revisit::cli
