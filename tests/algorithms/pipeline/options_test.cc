#include "algorithms/pipeline/options.h"

#include "tests/support/matchers.h"

namespace revisit {
namespace {

struct SampleOptions {
  double cell_m = 0.02;
  int passes = 3;
  bool colour = true;
  std::string model = "beta";

  std::vector<Option> Declare() {
    return {{.name = "cell_m", .field = &cell_m, .unit = "m", .min = 0.001, .max = 1},
            {.name = "passes", .field = &passes, .min = 1, .max = 9},
            {.name = "colour", .field = &colour},
            {.name = "model", .field = &model, .choices = {"beta", "gamma"}}};
  }
};

TEST(OptionsTest, SettingsReachTheirFieldsAndComeBack) {
  const Settings settings = {
      {"cell_m", "0.5"}, {"passes", "9"}, {"colour", "false"}, {"model", "gamma"}};
  SampleOptions options;

  ASSERT_OK(ApplySettings(options.Declare(), settings));

  EXPECT_EQ(options.cell_m, 0.5);
  EXPECT_FALSE(options.colour);
  EXPECT_EQ(CurrentSettings(options.Declare()), settings);
}

TEST(OptionsTest, NamesEveryBadSetting) {
  const Settings settings = {
      {"cell_m", "nan"}, {"passes", "2.5"}, {"colour", "maybe"}, {"model", "x"}, {"cel", "1"}};

  const Status status = ApplySettings(SampleOptions().Declare(), settings);

  for (const char* text :
       {"cell_m must be a number from 0.001 to 1", "passes must be a whole",
        "colour must be true or false", "one of beta, gamma", "no option 'cel'"}) {
    EXPECT_THAT(status, FailsWith(StatusCode::kInvalidArgument, text));
  }
}

TEST(OptionsTest, DefaultsComeFromTheStruct) {
  const std::vector<OptionSpec> specs = DescribeOptions(SampleOptions().Declare());

  EXPECT_EQ(specs.at(0).default_value, "0.02");
  EXPECT_EQ(specs.at(1).type, OptionType::kInteger);
  EXPECT_EQ(specs.at(3).type, OptionType::kChoice);
}

}  // namespace
}  // namespace revisit
