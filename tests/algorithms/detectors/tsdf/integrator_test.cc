#include "algorithms/layers/tsdf/integrator.h"

#include <hwy/targets.h>

#include "algorithms/layers/tsdf/tsdf_layer.h"
#include "algorithms/layers/views/decoded_scan.h"
#include "algorithms/layers/volume/tile_records.h"
#include "algorithms/simulation/places.h"
#include "algorithms/simulation/props.h"
#include "tests/support/detection/placed_sessions.h"
#include "tests/support/matchers.h"

namespace revisit::tsdf {
namespace {

constexpr float kVoxelM = 0.06f;
constexpr float kTruncationM = 0.2f;

class KernelTest : public testing::TestWithParam<simulation::SensorModel> {
 protected:
  KernelTest() {
    const Session session = TrulyPlaced(
        "", simulation::Room({.sessions = 1, .scans = 2, .sensors = {GetParam()}}).sessions[0]);
    const Sensor& sensor = session.scans->sensors()[0];
    const ScanData data = *session.scans->Read(0);
    const auto* frame = std::get_if<DepthFrame>(&data);
    image = frame ? ImageOfFrame(*sensor.camera, *DecodeSensorDepth(sensor, *frame),
                                 *DecodeSensorColour(sensor, *frame))
                  : ImageOfSweep(std::get<PointCloud>(data), 0.02f);
    T_sensor_volume = session.alignment->T_site_sensor[0].inverse().cast<float>();
  }

  BlockSums Sums(const Eigen::Vector3i& block, decltype(IntegrateBlock) kernel) const {
    BlockSums sums;
    kernel({image, T_sensor_volume * Volume(kVoxelM).CenterOf(kBlockSide * block),
            T_sensor_volume.linear() * kVoxelM, kTruncationM, kVoxelM},
           sums);
    Made(sums.distances), Made(sums.endings), Made(sums.colours);
    return sums;
  }

  static void ForEachBlockOfRoom(const std::function<void(const Eigen::Vector3i&)>& visit) {
    ForEachCell({-8, -7, -2}, {7, 6, 6}, visit);
  }

  RangeImage image;
  Eigen::Isometry3f T_sensor_volume;
};

TEST_P(KernelTest, EveryInstructionSetAgreesWithPlainCode) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(hwy::SupportedTargets());
    int seen = 0, unlike = 0;  // Rounding may move a voxel into the next pixel.
    ForEachBlockOfRoom([&](const Eigen::Vector3i& block) {
      const BlockSums quick = Sums(block, IntegrateBlock),
                      plain = Sums(block, IntegrateBlockPlainly);
      for (int i = 0; i < kBlockVoxels; ++i) {
        seen += plain.distances->weight[i];
        unlike += quick.distances->weight[i] != plain.distances->weight[i] ||
                  quick.endings->ended[i] != plain.endings->ended[i] ||
                  std::abs(quick.distances->distance[i] - plain.distances->distance[i]) > 1e-4 ||
                  std::abs(quick.colours->colour[1][i] - plain.colours->colour[1][i]) > 1e-2;
      }
    });
    EXPECT_GT(seen, 20'000);
    EXPECT_LT(unlike, seen / 2000) << hwy::TargetName(target);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST_P(KernelTest, CullingLosesNothingAndInventsNoFreeSpace) {
  const BlocksInView found = FindBlocksInView(image, T_sensor_volume, kVoxelM, kTruncationM);
  EXPECT_FALSE(found.free.empty());
  ForEachBlockOfRoom([&](const Eigen::Vector3i& block) {
    if (std::ranges::count(found.mixed, block) == 1) return;
    const BlockSums sums = Sums(block, IntegrateBlockPlainly);
    const float expected = std::ranges::count(found.free, block);
    EXPECT_EQ(std::ranges::count(sums.distances->distance, expected), kBlockVoxels) << block;
    EXPECT_EQ(std::ranges::count(sums.distances->weight, expected), kBlockVoxels) << block;
  });
}

INSTANTIATE_TEST_SUITE_P(Sensors, KernelTest,
                         testing::Values(simulation::DepthCamera{157, 119},
                                         simulation::SpinningLidar{.beams = 64, .fov_deg = 90}));

// Three looks from the origin at a wall whose face is at x = 3.
Session FacingWall() {
  return TrulyPlaced(
      "", {.scene = {{simulation::Box("wall", {1, 9, 9}, {{200, 40, 40}}).At({3.5, 0, -4})}},
           .sensor = simulation::DepthCamera{.width_px = 160, .height_px = 120, .noise_m = 0},
           .path = simulation::Path(3, simulation::LookAt({0, 0, 0}, {1, 0, 0}))});
}

TEST(TsdfLayerTest, TellsFreeSpaceFromSurfaceAndFromTheUnobserved) {
  Session session = FacingWall();
  Progress progress;
  const Volume volume = *LoadVolume(session, {.voxel_m = 0.02}, {}, progress);
  EXPECT_EQ(volume.Get(volume.VoxelAt({2, 0.1, 0.1})), (Voxel{kFree, 3}));
  EXPECT_TRUE(volume.blocks.Find(BlockOf(volume.VoxelAt({2, 0.1, 0.1})))->uniform());
  EXPECT_NEAR(ReadAt(volume, {2.96, 0.1, 0.1})->distance, 0.5, 0.02);
  EXPECT_NEAR(ReadAt(volume, {3.02, 0.1, 0.1})->distance, -0.25, 0.02);
  const Rgb colour = volume.Get(volume.VoxelAt({3, 0.1, 0.1})).colour;
  EXPECT_GT(colour[0], 3 * colour[1]);
  EXPECT_FALSE(ReadAt(volume, {3.2, 0.1, 0.1}));
  EXPECT_FALSE(ReadAt(volume, {1, 1, 0}));
}

TEST(TsdfLayerTest, TheWeightFilterForgetsWhatFewScansSaw) {
  Session session = FacingWall();
  session.alignment->T_site_sensor[2].pretranslate(Eigen::Vector3d(0, 10, 0));
  Progress progress;
  EXPECT_TRUE(
      ReadAt(*LoadVolume(session, {.voxel_m = 0.05}, {.min_weight = 1}, progress), {2, 10, 0}));
  EXPECT_FALSE(
      ReadAt(*LoadVolume(session, {.voxel_m = 0.05}, {.min_weight = 2}, progress), {2, 10, 0}));
}

TEST(TsdfLayerTest, AFreeTileTakesAFewBytesAndADamagedOneIsRefused) {
  Volume volume(0.02);
  ForEachCell({0, 0, 0}, {3, 3, 3}, [&](const Eigen::Vector3i& block) {
    volume.blocks[block] = {{{kFree, 9}}};
  });
  const std::string record = EncodeTile(volume, {0, 0, 0});
  EXPECT_LT(record.size(), 128);
  EXPECT_EQ(DecodeTile<Voxel>(record)->back().second[511], (Voxel{kFree, 9}));
  for (const std::string& damaged :
       {record.substr(0, 9), record.substr(0, 70), '\2' + record.substr(1)}) {
    EXPECT_EQ(DecodeTile<Voxel>(damaged).status().code(), StatusCode::kDataLoss);
  }
}

}  // namespace
}  // namespace revisit::tsdf
