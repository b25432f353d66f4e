#include <map>
#include <numbers>

#include "algorithms/layers/tsdf/differencing.h"
#include "algorithms/layers/tsdf/regions.h"
#include "algorithms/simulation/random.h"
#include "tests/support/matchers.h"

namespace revisit::tsdf {
namespace {

// From a signed distance in voxels of 1 m.
Mesh MeshOf(const std::function<float(const Eigen::Vector3f&)>& distance) {
  Volume volume(1);
  ForEachCell({-14, -14, -14}, {13, 13, 13}, [&](const Eigen::Vector3i& voxel) {
    volume.Edit(voxel) = {
        static_cast<int16_t>(kFree * std::clamp(distance(volume.CenterOf(voxel)) / 4, -1.0f, 1.0f)),
        1};
  });
  return ExtractMesh(volume);
}

TEST(MarchingCubesTest, ASphereHasItsRadiusAndVolume) {
  const Mesh mesh = MeshOf([](const Eigen::Vector3f& p) { return p.norm() - 10; });
  for (const Eigen::Vector3f& point_m : mesh.points_m) ASSERT_NEAR(point_m.norm(), 10, 0.03);
  double volume_m3 = 0;  // Positive only if the faces look outward.
  for (const Face& face : mesh.faces)
    volume_m3 += mesh.points_m[face[0]].dot(mesh.AreaOf(face)) / 6;
  EXPECT_NEAR(volume_m3, 4000 * std::numbers::pi / 3, 40);
}

TEST(MarchingCubesTest, NoiseWithEveryCaseInItLeavesNoGaps) {
  simulation::Random random(1);
  const Mesh mesh =
      MeshOf([&](const Eigen::Vector3f& p) { return p.norm() < 12 ? random.Uniform(-1, 1) : 1; });
  std::map<std::pair<uint32_t, uint32_t>, int> one_way;
  for (const Face& face : mesh.faces) {
    for (int i = 0; i < 3; ++i)
      one_way[std::minmax(face[i], face[(i + 1) % 3])] += face[i] < face[(i + 1) % 3] ? 1 : -1;
  }
  EXPECT_GT(one_way.size(), 20'000);
  for (const auto& [edge, balance] : one_way) ASSERT_EQ(balance, 0);
}

TEST(RegionsTest, ACubeHasSixLargeOnes) {
  const Mesh mesh = MeshOf([](const Eigen::Vector3f& p) { return p.cwiseAbs().maxCoeff() - 9.2f; });
  const auto is_large = [&](const Indices& region) {
    return region.size() > mesh.faces.size() / 8;
  };
  EXPECT_EQ(std::ranges::count_if(GrowRegions(mesh, 0.4), is_large), 6);
}

TEST(DifferencingTest, ErosionAndDilationMatchCountingByHand) {
  simulation::Random random(1);
  Labels labels(1);
  ForEachCell({-5, -3, 6}, {4, 9, 11},
              [&](const Eigen::Vector3i& voxel) { labels.Edit(voxel) = random.Uniform() < 0.6; });
  const Labels eroded = Erode(labels, 2, 0.5), dilated = Dilate(labels, 2);
  ForEachCell({-9, -7, 2}, {8, 13, 15}, [&](const Eigen::Vector3i& voxel) {
    int count = 0;
    ForEachCell(voxel.array() - 2, voxel.array() + 2,
                [&](const Eigen::Vector3i& near) { count += labels.Get(near); });
    ASSERT_EQ(eroded.Get(voxel), labels.Get(voxel) && count > 62);
    ASSERT_EQ(dilated.Get(voxel), count > 0);
  });
}

TEST(DifferencingTest, TheStaticVolumeFollowsEquations8And9) {
  const auto updated = [](Voxel kept, Voxel seen, bool dynamic) {
    Volume lasting(1), session(1);
    Labels clusters(1);
    lasting.Edit({0, 0, 0}) = kept;
    session.Edit({0, 0, 0}) = seen;
    clusters.Edit({0, 0, 0}) = dynamic;
    UpdateStatic(lasting, session, clusters, {.truncation = 4, .threshold = 2});
    return lasting.Get({0, 0, 0});
  };
  EXPECT_EQ(updated({-1000, 1}, {3000, 3}, false), (Voxel{2000, 4}));
  EXPECT_EQ(updated({-1000, 1}, {3000, 3}, true), (Voxel{3000, 3}));
  EXPECT_EQ(updated({3000, 1}, {-1000, 3}, true), (Voxel{3000, 1}));
  EXPECT_EQ(updated({1000, 1}, {2000, 1}, true), (Voxel{1500, 2}));
  EXPECT_EQ(updated({4000, 1}, {kFree, 5}, true), (Voxel{kFree, 5}));
  EXPECT_EQ(updated({}, {-1000, 3}, true), (Voxel{-1000, 3}));
  EXPECT_EQ(updated({-1000, 3}, {}, true), (Voxel{-1000, 3}));
}

}  // namespace
}  // namespace revisit::tsdf
