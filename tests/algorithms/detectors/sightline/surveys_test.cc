#include <numbers>

#include "algorithms/simulation/props.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

using Relief = std::function<double(const Eigen::Vector2d&, Random&)>;

const Eigen::Vector3d kMapOriginM(651'200, 5'411'900, 310);
constexpr double kFieldM = 50;

Session SurveyOf(std::string name, PointCloud cloud, double datum_m = 0) {
  const Eigen::Translation3d T_map_cloud(kMapOriginM + Eigen::Vector3d(0, 0, datum_m));
  return MakeSession(
      std::move(name),
      MemoryScanSource({{.name = "drone", .kind = SensorKind::kSurvey}},
                       {{{.T_session_body = Eigen::Isometry3d(T_map_cloud)}, std::move(cloud)}}));
}

// Rolling ground, sampled at random with 2 cm of noise.
PointCloud Field(double points_per_m2, uint64_t seed, const Relief& relief) {
  Random random(seed);
  PointCloud cloud;
  while (cloud.points_m.size() < points_per_m2 * kFieldM * kFieldM) {
    const Eigen::Vector2d at_m(random.Uniform(0, kFieldM), random.Uniform(0, kFieldM));
    const double level_m = 0.8 * std::sin(at_m.x() / 7) + 0.6 * std::cos(at_m.y() / 6) +
                           0.03 * at_m.x() + relief(at_m, random) + random.Normal(0.02);
    cloud.points_m.emplace_back(at_m.x(), at_m.y(), level_m);
  }
  return cloud;
}

double Bare(const Eigen::Vector2d& /*at_m*/, Random& /*random*/) { return 0; }

// Up to 1.5 m high, every 9 m. Two returns in three are from their leaves.
double Shrubs(const Eigen::Vector2d& at_m, Random& random) {
  const Eigen::Vector2d from_stem_m(std::remainder(at_m.x(), 9), std::remainder(at_m.y(), 9));
  return from_stem_m.norm() < 1.3 && random.Uniform() < 0.67 ? random.Uniform(0, 1.5) : 0;
}

// A cone of radius 7 m and height 2.5 m, and a trench 30 m long, 6 m wide and 1.2 m deep.
double Earthworks(const Eigen::Vector2d& at_m, Random& /*random*/) {
  const double heap_m = 2.5 * std::max(0.0, 1 - (at_m - Eigen::Vector2d(16, 15)).norm() / 7);
  const double across = std::max(0.0, 1 - std::pow((at_m.y() - 36) / 3, 2));
  return heap_m - 1.2 * across * std::clamp((16 - std::abs(at_m.x() - 25)) / 2, 0.0, 1.0);
}
constexpr double kHeapM3 = std::numbers::pi * 7 * 7 * 2.5 / 3;
constexpr double kTrenchM3 = 1.2 * 4 * 30;

class GroundTest : public testing::TestWithParam<double> {};
INSTANTIATE_TEST_SUITE_P(PointsPerSquareMetre, GroundTest, testing::Values(1, 10, 100));

TEST_P(GroundTest, AHeapAndATrenchAreEachOneChangeWithItsVolume) {
  const auto found = RunDetector(SurveyOf("before", Field(GetParam(), 1, Bare)),
                                 SurveyOf("after", Field(GetParam(), 2, Earthworks), 0.25));

  ASSERT_OK(found);
  ASSERT_THAT(KindsOf(*found),
              testing::UnorderedElementsAre(ChangeKind::kAdded, ChangeKind::kRemoved));
  for (const Change& change : found->changes) {
    const double true_m3 = change.kind == ChangeKind::kAdded ? kHeapM3 : kTrenchM3;
    ASSERT_TRUE(change.volume);
    EXPECT_NEAR(change.volume->value_m3, true_m3, 0.05 * true_m3);
    EXPECT_LT(change.volume->uncertainty_m3, 0.2 * true_m3);
  }
  EXPECT_EQ(found->up, Eigen::Vector3d::UnitZ());
  EXPECT_THAT(found->warnings, testing::Contains(testing::HasSubstr("share a datum")));
  EXPECT_TRUE(found->attachments.contains("distances.ply"));
}

TEST_P(GroundTest, UnchangedGroundWithShrubsReportsNothing) {
  const auto found = RunDetector(SurveyOf("before", Field(GetParam(), 3, Shrubs)),
                                 SurveyOf("after", Field(GetParam(), 4, Shrubs)));

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), testing::IsEmpty());
}

TEST(SurveyWithoutGroundTest, AParkedThingIsFoundAndAWalkersTrailIsNot) {
  const auto street = [](uint64_t seed, bool later) {
    Random random(seed);
    PointCloud cloud;
    const auto add_drum = [&](double x_m, double y_m) {
      for (int i = 0; i < 4000; ++i) {
        const double turn_rad = random.Uniform(0, 2 * std::numbers::pi);
        cloud.points_m.emplace_back(x_m + 0.4 * std::cos(turn_rad), y_m + 0.4 * std::sin(turn_rad),
                                    random.Uniform(0.2, 1.4));
      }
    };
    for (int i = 0; i < 12; ++i) add_drum(2.5 * i, 1.1 * (i * i % 7));
    if (!later) return cloud;
    add_drum(11, 8);
    for (int i = 0; i < 4000; ++i) {
      cloud.points_m.emplace_back(random.Uniform(14, 22), random.Uniform(7.5, 7.9),
                                  random.Uniform(0.2, 1.8));
    }
    return cloud;
  };

  const auto found =
      RunDetector(SurveyOf("before", street(1, false)), SurveyOf("after", street(2, true)));

  ASSERT_OK(found);
  ASSERT_THAT(KindsOf(*found), testing::ElementsAre(ChangeKind::kAdded));
  EXPECT_LT((found->changes[0].center_m - kMapOriginM - Eigen::Vector3d(11, 8, 0.8)).norm(), 0.2);
}

}  // namespace
}  // namespace revisit::simulation
