#include <gtest/gtest.h>

#include "algorithms/simulation/random.h"
#include "tests/support/bags/parsers.h"

namespace revisit {
namespace {

class ParserPropertyTest : public testing::TestWithParam<size_t> {
 protected:
  const ParserCase parser_ = AllParsers()[GetParam()];
};

INSTANTIATE_TEST_SUITE_P(, ParserPropertyTest, testing::Range(size_t{0}, AllParsers().size()),
                         [](const auto& one) { return AllParsers()[one.param].name; });

// A parser's own checks abort if a result breaks its contract.
TEST_P(ParserPropertyTest, AcceptsItsSamplesAndSurvivesEveryCutOfThem) {
  int refused = 0;
  for (const std::string& sample : parser_.samples) {
    EXPECT_TRUE(parser_.parse(sample)) << sample;
    for (size_t size = 0; size < sample.size(); size += 1 + sample.size() / 300)
      refused += !parser_.parse(sample.substr(0, size));
  }
  EXPECT_GT(refused, 0);
}

TEST_P(ParserPropertyTest, KeepsItsContractWhenBytesAreDamaged) {
  const std::string words[] = {"\xFF\xFF\xFF\xFF",
                               "\xFF\xFF\xFF\x7F",
                               std::string(4, '\0'),
                               "18446744073709551615",
                               "-1",
                               "nan",
                               "\n"};
  simulation::Random random(GetParam());
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string bytes = random.Pick(parser_.samples);
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const std::string word =
          trial % 2 == 0 ? random.Pick(words) : std::string(1, static_cast<char>(random.Bits()));
      bytes.replace(random.Bits() % bytes.size(), trial % 5 == 0 ? 0 : word.size(), word);
    }
    refused += !parser_.parse(bytes);
  }
  EXPECT_GT(refused, 0);
  EXPECT_LT(refused, 1500);
}

}  // namespace
}  // namespace revisit
