#include "algorithms/geometry/point_index.h"

#include <random>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/plane_map.h"
#include "tests/support/matchers.h"

namespace revisit {
namespace {

std::vector<Eigen::Vector3f> Scatter(size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<float> along_m(-2, 2);
  std::vector<Eigen::Vector3f> points_m(count);
  for (Eigen::Vector3f& point_m : points_m)
    point_m = {along_m(random), along_m(random), along_m(random)};
  return points_m;
}

TEST(PointIndexTest, AgreesWithBruteForce) {
  const std::vector<Eigen::Vector3f> points_m = Scatter(3000, 1);
  const PointIndex index(points_m, 0.11f);

  for (const Eigen::Vector3f& query_m : Scatter(200, 2)) {
    const auto distance_m = [&](uint32_t i) { return (points_m[i] - query_m).norm(); };
    const Indices expected =
        IndicesWhere(points_m.size(), [&](uint32_t i) { return distance_m(i) <= 0.25f; });
    Indices found;
    index.ForEachWithin(query_m, 0.25f, [&](uint32_t i, float) { found.push_back(i); });

    EXPECT_THAT(found, testing::UnorderedElementsAreArray(expected));
    EXPECT_EQ(index.AnyWithin(query_m, 0.25f), !expected.empty());
    const auto nearest = index.Nearest(query_m, 0.25f);
    ASSERT_EQ(nearest.has_value(), !expected.empty());
    if (nearest) {
      EXPECT_EQ(nearest->index, std::ranges::min(expected, {}, distance_m));
    }
  }
}

TEST(ClusterPointsTest, FollowsChainsAndStopsAtGaps) {
  const std::vector<Eigen::Vector3f> points_m = {
      {0, 0, 0}, {5, 0, 0}, {-1.8f, 0, 0}, {-0.9f, 0, 0}, {5, 1.1f, 0}};

  EXPECT_EQ(ClusterPoints(points_m, 1), (std::vector<Indices>{{0, 2, 3}, {1}, {4}}));
}

TEST(PlaneMapTest, FitsATiltedPlaneAtBothResolutionsButNotALine) {
  const Eigen::Vector3f normal = Eigen::Vector3f(1, 2, 2) / 3;
  MomentGrid grid(0.2f);
  for (const Eigen::Vector3f& point_m : Scatter(5000, 3))
    grid.Add(point_m - normal * normal.dot(point_m), 1);
  for (int i = 0; i < 100; ++i) grid.Add({0.03f * i, 9, 9}, 1);

  for (const PlaneMap& map : {PlaneMap(grid), PlaneMap(grid.Coarsened(3))}) {
    const LocalPlane* plane = map.Near(0.1f * normal);
    ASSERT_NE(plane, nullptr);
    EXPECT_NEAR(std::abs(plane->SignedDistanceM(0.1f * normal)), 0.1, 1e-3);
    EXPECT_GT(plane->flatness, 0.9);
    EXPECT_LT(map.Near({1.5f, 9, 9})->flatness, 0.1);
    EXPECT_EQ(map.Near({-9, -9, -9}), nullptr);
  }
}

}  // namespace
}  // namespace revisit
