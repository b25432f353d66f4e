#include "algorithms/geometry/ray_traversal.h"

#include <hwy/targets.h>

#include <map>

#include "algorithms/geometry/block_grid.h"
#include "algorithms/simulation/random.h"
#include "tests/support/matchers.h"

namespace revisit {
namespace {

using Lengths = std::map<PackedVoxel, double>;

Lengths Traverse(const Eigen::Vector3f& from, const Eigen::Vector3f& to) {
  Lengths lengths;
  TraverseRay(from, to, [&](PackedVoxel voxel, int64_t enter, int64_t leave) {
    EXPECT_TRUE(lengths.emplace(voxel, 1.0 * (leave - enter) / kTicksPerVoxel).second);
  });
  return lengths;
}

// The segment clipped to one voxel's slabs.
double LengthWithin(const Eigen::Array3d& from, const Eigen::Array3d& to,
                    const Eigen::Array3d& low) {
  const Eigen::Array3d a = (low - from) / (to - from), b = (low + 1 - from) / (to - from);
  const double share = std::min(a.max(b).minCoeff(), 1.0) - std::max(a.min(b).maxCoeff(), 0.0);
  return std::max(share, 0.0) * (to - from).matrix().norm();
}

TEST(RayTraversalTest, GivesTheLengthsThatClippingToEveryVoxelGives) {
  simulation::Random random(1);
  const auto point = [&] {
    return Eigen::Vector3f::NullaryExpr([&] { return random.Uniform(-5, 5); }).eval();
  };
  for (int ray = 0; ray < 200; ++ray) {
    const Eigen::Vector3f from = point(), to = point();
    Lengths lengths = Traverse(from, to);
    ForEachCell({-6, -6, -6}, {5, 5, 5}, [&](const Eigen::Vector3i& voxel) {
      ASSERT_NEAR(lengths[Pack(voxel)],
                  LengthWithin(from.cast<double>(), to.cast<double>(), voxel.cast<double>()), 1e-6);
    });
  }
}

TEST(RayTraversalTest, EveryInstructionSetTakesTheSameStepsAsPlainCode) {
  simulation::Random random(2);
  // Halves, so that many rays run along borders and through corners.
  const auto point = [&] {
    return Eigen::Vector3f::NullaryExpr([&] { return 0.5f * (random.Bits() % 40) - 10; }).eval();
  };
  using Sums = std::map<PackedVoxel, std::pair<int, uint64_t>>;
  Sums plain;
  std::vector<RayWalk> walks;
  std::vector<PackedVoxel> lasts;
  while (walks.size() < 501) {
    const Eigen::Vector3f from = point(), to = point();
    if (from == to) continue;
    walks.push_back(*StartWalk(from, to));
    lasts.emplace_back();
    TraverseRay(from, to, [&](PackedVoxel voxel, int64_t enter, int64_t leave) {
      ++plain[lasts.back() = voxel].first;
      plain[voxel].second += leave - enter;
    });
  }
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(hwy::SupportedTargets());
    Sums quick;
    std::vector<RayWalk> walked = walks;
    TraverseRays(walked, kTicksPerVoxel,
                 [&](std::span<const PackedVoxel> voxels, const uint64_t* lengths) {
                   for (const PackedVoxel voxel : voxels) {
                     ++quick[voxel].first;
                     quick[voxel].second += *lengths++;
                   }
                 });
    EXPECT_TRUE(quick == plain) << hwy::TargetName(target);
    EXPECT_TRUE(std::ranges::equal(walked, lasts, {}, &RayWalk::voxel)) << hwy::TargetName(target);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(RayTraversalTest, GivesARayAlongBordersToTheVoxelsAbove) {
  EXPECT_EQ(Traverse({2, 1, -3}, {0, 1, -3}),
            (Lengths{{Pack({1, 1, -3}), 1}, {Pack({0, 1, -3}), 1}}));
}

TEST(RayTraversalTest, SkipsTheVoxelsThatADiagonalOnlyTouches) {
  const Lengths lengths = Traverse({0, 0, 0}, {-3, -3, -3});
  ASSERT_EQ(lengths.size(), 3);
  EXPECT_NEAR(lengths.at(Pack({-2, -2, -2})), std::sqrt(3), 1e-6);
}

TEST(RayTraversalTest, EndsAtOnceOnRaysThatAreNotRays) {
  for (const float bad : {0.5f, NAN, INFINITY, -INFINITY, 1e30f}) {
    EXPECT_TRUE(Traverse({0.5f, 0, 0}, {bad, 0, 0}).empty()) << bad;
    EXPECT_TRUE(Traverse({bad, 0, 0}, {0.5f, 0, 0}).empty()) << bad;
  }
  EXPECT_EQ(Traverse({0, 0, 0}, {4, -1e-44f, 1e-44f}).size(), 4);
}

}  // namespace
}  // namespace revisit
