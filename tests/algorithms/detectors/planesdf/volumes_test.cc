#include <gmock/gmock.h>

#include "algorithms/detectors/planesdf/descriptor.h"
#include "algorithms/detectors/planesdf/validation.h"
#include "algorithms/simulation/random.h"

namespace revisit::planesdf {
namespace {

// A noisy ellipsoid that rests on the plane, in a grid of 40 x 40.
PlaneVolume Ellipsoid(const Eigen::Vector3f& radii, uint64_t seed) {
  simulation::Random random(seed);
  std::vector<OrientedPoint> points;
  for (int i = 0; i < 3000; ++i) {
    const Eigen::Vector3f unit =
        Eigen::Vector3d{random.Normal(1), random.Normal(1), random.Normal(1)}
            .normalized()
            .cast<float>();
    const Eigen::Vector3f normal = unit.cwiseQuotient(radii).normalized();
    points.push_back({Eigen::Vector3f(20, 20, radii.z()) + unit.cwiseProduct(radii) +
                          random.Normal(0.2) * normal,
                      normal});
  }
  return {.highest = HeightMap(40, 40, 2 * radii.z()), .sdf = SdfVolume::Fuse(points)};
}

TEST(SdfVolumeTest, HoldsTheSignedDistanceToAnObjectAndToThePlane) {
  const SdfVolume sdf = Ellipsoid({10, 10, 10}, 1).sdf;

  EXPECT_NEAR(sdf.At({20, 20, 22}), 2, 0.3);
  EXPECT_NEAR(sdf.At({28, 20, 10}), -2, 0.3);
  EXPECT_NEAR(sdf.Interpolated({20, 9.5f, 10}), 0.5, 0.3);
  EXPECT_EQ(sdf.At({-30, 0, 3}), 3);
}

TEST(SdfPatchTest, TheHessianOfAQuadraticIsExact) {
  const Eigen::Matrix3f hessian{{0.2f, 0.1f, -0.3f}, {0.1f, -0.4f, 0.05f}, {-0.3f, 0.05f, 0.6f}};

  const SdfPatch patch({-2, 0, 3}, 4, [&](const Eigen::Vector3i& voxel) {
    return voxel.cast<float>().dot(hessian * voxel.cast<float>()) / 2;
  });

  for (const Eigen::Vector3i& voxel : {Eigen::Vector3i(-3, -1, 2), Eigen::Vector3i(2, 4, 7)}) {
    EXPECT_TRUE(patch.Hessian(voxel).isApprox(hessian, 1e-4f));
  }
}

TEST(ValidationTest, ThePapersThresholdPartsTheSameShapeFromAnotherAndFromNone) {
  const Options options;
  Cells blob;
  for (int i = 0; i < 40 * 40; ++i) blob.emplace_back(i % 40, i / 40);
  const auto similarity = [&](PlaneVolume target) {
    const VolumePair pair{Ellipsoid({10, 7, 8}, 1), std::move(target),
                          Eigen::Isometry3f::Identity()};
    return MeanSimilarity(CompareKeyVoxels(
        pair, blob, {Eigen::Vector3f::Zero(), Eigen::Vector3f::Constant(40)}, options));
  };

  EXPECT_GT(similarity(Ellipsoid({10, 7, 8}, 1)), 0.98);
  EXPECT_GT(similarity(Ellipsoid({10, 7, 8}, 2)), options.similarity_threshold);
  EXPECT_LT(similarity(Ellipsoid({5, 11, 12}, 2)), options.similarity_threshold);
  EXPECT_LT(similarity({}), 0.8);
}

TEST(ChangeMaskTest, ACellIsUnchangedIfAnyOfFourNeighboursHasItsHeight) {
  VolumePair pair{.T_target_source = Eigen::Isometry3f(Eigen::Translation3f(0.5f, 0.5f, 0))};
  pair.source.highest = HeightMap(4, 1, 10);
  pair.target.highest = HeightMap(5, 2, kUnobserved);
  pair.target.highest(0, 1) = 11.5f;
  pair.target.highest(1, 0) = 12.5f;
  pair.target.highest(2, 0) = 0;

  const auto states =
      CompareHeights(pair, {.voxel_m = 0.01, .height_threshold_m = 0.02, .look_under = false});

  using enum CellState;
  EXPECT_THAT(states.pixels, testing::ElementsAre(kUnchanged, kChanged, kChanged, kUnknown));
}

TEST(ChangeMaskTest, DropsSpecksAndTakesAnObjectThatIsMostlyCoveredWhole) {
  CellMask changed(30, 1);
  Image<uint32_t> objects(30, 1);
  std::fill_n(&objects(0, 0), 9, 1);
  std::fill_n(&objects(20, 0), 3, 2);
  std::fill_n(&changed(0, 0), 3, 1);
  changed(21, 0) = 1;

  const std::vector<Cells> blobs = FindBlobs(changed, objects, 2);

  ASSERT_EQ(blobs.size(), 1);
  EXPECT_EQ(blobs[0].size(), 9);
}

}  // namespace
}  // namespace revisit::planesdf
