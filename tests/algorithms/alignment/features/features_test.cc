#include <random>

#include "algorithms/alignment/features/depth_interpolation.h"
#include "algorithms/alignment/features/scan_features.h"
#include "algorithms/alignment/features/trimmed_pose.h"
#include "tests/support/matchers.h"

namespace revisit::features {
namespace {

// Readings every ten pixels.
template <typename Depth>
std::vector<ProjectedPoint> Readings(Depth depth_m) {
  std::vector<ProjectedPoint> readings;
  for (float y = 0; y < 100; y += 10) {
    for (float x = 0; x < 100; x += 10) readings.push_back({{x, y}, depth_m(x, y)});
  }
  return readings;
}

TEST(InterpolateDepthTest, FollowsASlopeOfOneColour) {
  const auto slope_m = [](float x, float y) { return 2 + 0.01f * x + 0.02f * y; };
  const Image<Rgb> grey(100, 100, {90, 90, 90});

  EXPECT_NEAR(InterpolateDepthM(grey, Readings(slope_m), {43, 57}).value(), slope_m(43, 57), 0.01);
  EXPECT_FALSE(InterpolateDepthM(grey, Readings(slope_m), {97, 55}));  // Past the last reading.
}

TEST(InterpolateDepthTest, ColourDecidesTheSideOfAnEdge) {
  const auto step_m = [](float x, float) { return x < 48 ? 1.0f : 3.0f; };
  Image<Rgb> image(100, 100, {200, 40, 40});
  for (int y = 0; y < 100; ++y) std::fill(&image(48, y), &image(99, y), Rgb{40, 40, 200});

  // The pixel is nearer to the far readings, but has the colour of the near ones.
  EXPECT_NEAR(InterpolateDepthM(image, Readings(step_m), {46, 53}).value(), 1, 0.15);
}

TEST(TrimmedPoseTest, IgnoresAQuarterOfWrongPairsWithNoInitialPose) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> along_m(-2, 2);
  const auto scatter = [&](int count) -> Eigen::Matrix3Xd {
    return Eigen::Matrix3Xd::NullaryExpr(3, count, [&] { return along_m(random); });
  };
  const Eigen::Isometry3d truth =
      Eigen::Translation3d(5, -3, 1) * Eigen::AngleAxisd(2.5, Eigen::Vector3d(2, 1, 2) / 3);
  const Eigen::Matrix3Xd source_m = scatter(40);
  Eigen::Matrix3Xd target_m = truth * source_m;
  target_m.leftCols(10) = truth * scatter(10);

  EXPECT_TRUE(SolveTrimmedPose(source_m, target_m).value().T_target_source.isApprox(truth, 1e-6));
  EXPECT_FALSE(SolveTrimmedPose(source_m.leftCols(4), target_m.leftCols(4)));
}

TEST(MatchFeaturesTest, KeepsOnlyClearAndOneToOneMatches) {
  const auto with = [](std::vector<uint8_t> firsts) {
    std::vector<Feature> features(firsts.size());
    for (size_t i = 0; i < firsts.size(); ++i) features[i].descriptor[0] = firsts[i];
    return features;
  };

  // 14 and 11 both choose 10. 105 lies between 100 and 110.
  const auto matches = MatchFeatures(with({14, 11, 105}), with({100, 10, 110}));

  ASSERT_EQ(matches.size(), 1);
  EXPECT_EQ(matches[0].a, 1);
  EXPECT_EQ(matches[0].b, 1);
}

}  // namespace
}  // namespace revisit::features
