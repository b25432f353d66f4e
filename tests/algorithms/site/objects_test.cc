#include "algorithms/site/objects/object_database.h"
#include "algorithms/site/objects/registration.h"
#include "algorithms/site/objects/surface_model.h"
#include "tests/support/matchers.h"

namespace revisit::objects {
namespace {

constexpr float kVoxelM = 0.02f;
using Boxes = std::vector<Eigen::AlignedBox3f>;

Eigen::AlignedBox3f Between(const Eigen::Vector3f& low_m, const Eigen::Vector3f& high_m) {
  return {low_m, high_m};
}

// A step with a post on one corner, which has no symmetry.
const Boxes kStep = {Between({-0.3, -0.2, 0}, {0.3, 0.2, 0.15}),
                     Between({-0.3, -0.2, 0}, {-0.1, 0.2, 0.3}),
                     Between({0.18, 0.08, 0}, {0.3, 0.2, 0.4})};

// The surface of the boxes at a pose, meshed on the map's own grid.
Cloud Scanned(const Boxes& boxes, const Eigen::Isometry3f& pose = Eigen::Isometry3f::Identity()) {
  tsdf::Volume volume(kVoxelM);
  const Eigen::Array3i middle = volume.VoxelAt(pose.translation());
  const Eigen::Isometry3f inverse = pose.inverse();
  ForEachCell(middle - 32, middle + 32, [&](const Eigen::Vector3i& voxel) {
    float distance_m = 0.1f;
    for (const Eigen::AlignedBox3f& box : boxes) {
      const Eigen::Vector3f offset_m = inverse * volume.CenterOf(voxel) - box.center();
      distance_m = std::min(distance_m, (offset_m.cwiseAbs() - box.sizes() / 2).maxCoeff());
    }
    volume.Edit(voxel) = {static_cast<int16_t>(tsdf::kFree * std::max(distance_m / 0.1f, -1.0f)),
                          1};
  });
  return SamplesOfMesh(ExtractMesh(volume));
}

TEST(ObjectsTest, FeaturesFindAnObjectThatFellOver) {
  const Eigen::Isometry3f pose = Eigen::Translation3f(0.1, 0, 0.2) *
                                 Eigen::AngleAxisf(2, Eigen::Vector3f(1, 2, 0.5).normalized());
  const DescribedCloud upright(Scanned(kStep), kVoxelM), fallen(Scanned(kStep, pose), kVoxelM);
  const std::optional<Eigen::Isometry3f> rough = AlignByFeatures(upright, fallen, kVoxelM);
  ASSERT_TRUE(rough);
  const Eigen::Isometry3f error = pose.inverse() * RefineByIcp(upright, fallen, *rough, kVoxelM);
  EXPECT_LT(error.translation().norm(), 0.005);
  EXPECT_LT(Eigen::AngleAxisf(error.linear()).angle(), 0.02);
}

TEST(ObjectsTest, KeepsBoxesOfOtherSizesOrColoursApart) {
  const auto painted = [](Cloud cloud, const Eigen::Vector3f& colour) {
    for (Sample& sample : cloud) sample.colour = colour;
    return cloud;
  };
  const Cloud box = Scanned({Between({0, 0, 0}, {0.5, 0.4, 0.3})});
  ObjectDatabase database(kVoxelM, Eigen::Vector3f::UnitZ());
  for (const Cloud& cloud :
       {painted(box, {200, 30, 30}), painted(box, {30, 30, 200}), painted(box, {120, 20, 20}),
        Scanned({Between({0, 0, 0}, {0.5, 0.3, 0.2})})}) {
    ASSERT_OK(database.Insert(0, cloud, {}));
  }
  ASSERT_EQ(database.entries().size(), 3);
  EXPECT_EQ(database.entries()[0].instances.size(), 2);
}

TEST(ObjectsTest, AWholeViewJoinsTwoThatShareTooLittle) {
  const auto facing = [](Cloud cloud, float way) {
    std::erase_if(cloud,
                  [&](const Sample& one) { return way * (one.point_m.z() - 0.1f) < -0.04f; });
    return cloud;
  };
  const Cloud whole = Scanned(kStep);
  ObjectDatabase database(kVoxelM, Eigen::Vector3f::UnitZ());
  ASSERT_OK(database.Insert(0, facing(whole, 1), {}));
  ASSERT_OK(database.Insert(1, facing(whole, -1), {}));
  ASSERT_EQ(database.entries().size(), 2);
  ASSERT_OK(database.Insert(2, whole, {}));
  ASSERT_OK(database.MergeEntries({}));
  ASSERT_EQ(database.entries().size(), 1);
  EXPECT_EQ(database.entries()[0].id, 0);
  EXPECT_EQ(database.entries()[0].instances.size(), 3);
}

TEST(ObjectsTest, TheSurfaceModelTrustsTheSurerSamples) {
  Cloud cloud;
  ForEachCell({-10, -10, 0}, {10, 10, 1}, [&](const Eigen::Vector3i& cell) {
    cloud.push_back({cell.cast<float>().cwiseProduct(Eigen::Vector3f(0.02, 0.02, 0.01)),
                     {0, 0, 1},
                     {0, 0, 0},
                     cell.z() == 0 ? 9.0f : 1.0f});
  });
  const tsdf::Mesh mesh = ReconstructSurface(cloud, kVoxelM);
  EXPECT_GT(mesh.points_m.size(), 400);
  for (const Eigen::Vector3f& point_m : mesh.points_m) ASSERT_NEAR(point_m.z(), 0.001, 0.001);
}

}  // namespace
}  // namespace revisit::objects
