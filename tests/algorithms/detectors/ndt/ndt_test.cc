// The findings of the patrol in Andreasson et al. (2007), section VI-D, in a simulated lab.
#include "algorithms/detectors/ndt/model_layer.h"
#include "algorithms/simulation/props.h"
#include "tests/support/detection/lidar_with_camera.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

using enum ChangeKind;

const Object kDoor = Box("door", {0.05, 0.9, 2}, {{150, 110, 70}}).At({2.1, 1, 0});
const Object kChair = Chair({{60, 60, 70}}).At({-1.5, 1.3, 0});
const Object kSmallBox = Box("box", {0.15, 0.25, 0.4}).At({0, -1.6, 0});
const Object kRedCrate = Box("red", {0.4, 0.4, 0.5}, {{190, 50, 40}}).At({-1.7, -0.2, 0});
const Object kBlueCrate = Box("blue", {0.4, 0.4, 0.5}, {{40, 70, 190}}).At({-1.5, -1.4, 0});
const Scene kLab{
    .objects = {Walls({5, 4.5, 2.5}), kDoor, kChair, kSmallBox, kRedCrate, kBlueCrate}};

Scene PatrolledLab() {
  return kLab.With(kDoor.At({2.1, -0.2, 0}))
      .With(kChair.At({0.3, 1.6, 0}, 1))
      .With(kSmallBox.At({1.2, -1.5, 0}))
      .With(kRedCrate.At(kBlueCrate.T_world_object.translation()))
      .With(kBlueCrate.At(kRedCrate.T_world_object.translation()))
      .With(Box("stripe", {0.1, 0.7, 0.001}, {{40, 190, 60}}).At({1.4, 0.5, 0}));
}

// A turn on the spot, looking a little down.
SessionPlan Patrol(const Scene& scene, uint64_t seed,
                   const SensorModel& sensor = DepthCamera{240, 180}) {
  Path path;
  for (int step = 0; step < 20; ++step) {
    const double heading_rad = 0.314 * step + 0.1 * static_cast<double>(seed);
    path.push_back(
        LookAt({0, 0, 1.1}, {2 * std::cos(heading_rad), 2 * std::sin(heading_rad), 0.3}));
  }
  return {scene, sensor, path, {}, seed};
}

bool Reports(const ChangeSet& found, ChangeKind kind, const Eigen::Vector2d& place_m) {
  return std::ranges::any_of(found.changes, [&](const Change& change) {
    return change.kind == kind && (change.center_m.head<2>() - place_m).norm() < 0.3;
  });
}

TEST(NdtTest, FindsThePatrolsChangesAndTheLastTwoOnlyWithColour) {
  Session before = MakeSession("before", SimulatedSession(Patrol(kLab, 1)));
  Session after = MakeSession("after", SimulatedSession(Patrol(PatrolledLab(), 2)));
  ASSERT_OK(AlignPair(before, after));
  Progress progress;

  for (const bool colour : {true, false}) {
    const auto found =
        Detect("ndt", {{"colour", colour ? "true" : "false"}}, before, after, progress);

    ASSERT_OK(found);
    EXPECT_TRUE(Reports(*found, kRemoved, {2.1, 1}) && Reports(*found, kAdded, {2.1, -0.2}))
        << "the door";
    EXPECT_TRUE(Reports(*found, kRemoved, {-1.5, 1.3}) && Reports(*found, kAdded, {0.3, 1.6}))
        << "the chair";
    EXPECT_TRUE(Reports(*found, kRemoved, {0, -1.6}) && Reports(*found, kAdded, {1.2, -1.5}))
        << "the box";
    EXPECT_EQ(Reports(*found, kRecolored, {-1.7, -0.2}), colour) << "one crate";
    EXPECT_EQ(Reports(*found, kRecolored, {-1.5, -1.4}), colour) << "the other";
    EXPECT_EQ(Reports(*found, kRecolored, {1.4, 0.5}), colour) << "the stripe";
    EXPECT_EQ(std::ranges::count(KindsOf(*found), kRecolored), colour ? 3 : 0);
    EXPECT_THAT(found->attachments.at("ndt-after.ply"),
                testing::HasSubstr("property float combined"));
  }
}

TEST(NdtTest, OtherLightAloneIsNoChange) {
  Scene dusk = kLab;
  dusk.light = {.direction = {-0.6F, 0, 0.8F}, .ambient = 0.4F, .gain = {0.85F, 0.7F, 0.6F}};

  const auto found =
      RunDetector(SimulatedSession(Patrol(kLab, 1)), SimulatedSession(Patrol(dusk, 2)), "ndt");

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), testing::IsEmpty());
}

TEST(NdtTest, ALidarGetsItsColourFromItsCamera) {
  const SpinningLidar lidar = {.beams = 64, .columns = 512, .fov_deg = 70, .noise_m = 0.005};

  const auto found = RunDetector(
      MakeSession("before", RecordWithCamera(Patrol(kLab, 1, lidar))),
      MakeSession("after",
                  RecordWithCamera(Patrol(kLab.With(kRedCrate.Painted({40, 190, 60})), 2, lidar))),
      "ndt");

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), testing::ElementsAre(kRecolored));
  EXPECT_TRUE(Reports(*found, kRecolored, {-1.7, -0.2}));
}

TEST(NdtTest, TheStoredModelIsFiftyTimesSmallerThanItsPoints) {
  struct CountingLayers : MemoryLayerStore {
    size_t model_bytes = 0;
    Status Write(const LayerKey& key, const LayerRecords& records) override {
      for (const auto& [name, bytes] : records)
        model_bytes += key.method == "ndt" ? bytes.size() : 0;
      return MemoryLayerStore::Write(key, records);
    }
  };
  const auto layers = std::make_shared<CountingLayers>();
  Session before = MakeSession("before", SimulatedSession(Patrol(kLab, 1)));
  before.layers = layers;
  Session after = before;
  ASSERT_OK(AlignPair(before, after));
  Progress progress;

  ASSERT_OK(ndt::LoadModel(before, {}, progress));
  ASSERT_OK(ndt::LoadModel(before, {}, progress));  // Read again, not written again.

  // Against the thinned points that it is fitted to. The scans' own are several times as many.
  const size_t points = ndt::LoadColouredPoints(before, {0, 0, 0}, {}, progress)->points_m.size();
  EXPECT_LT(50 * layers->model_bytes, points * (sizeof(Eigen::Vector3f) + sizeof(Rgb)));
}

TEST(NdtTest, SplitsACornerButNotAWall) {
  ndt::ColouredPoints points{.spacing_m = 0.1f};
  const auto add_wall = [&](const Eigen::Vector3f& corner_m, const Eigen::Vector3f& along) {
    for (int i = 0; i < 100; ++i)
      points.points_m.push_back(
          corner_m + 0.1f * (i % 10 * along + Eigen::Vector3f(0, 0, std::floor(i / 10.0f))));
  };
  add_wall({0.1f, 0.1f, 0.1f}, {1, 0, 0});
  add_wall({2.5f, 0.1f, 0.1f}, {1, 0, 0});
  add_wall({2.5f, 0.1f, 0.1f}, {0, 1, 0});

  const auto model = ndt::BuildModel(points, {.cell_m = 1.2}, Progress());

  ASSERT_OK(model);
  ASSERT_EQ(model->Find({0, 0, 0})->size(), 1);
  EXPECT_TRUE(model->Find({0, 0, 0})->front().shape.mean.isApprox(
      Eigen::Vector3f(0.55f, 0.1f, 0.55f), 1e-4f));
  EXPECT_GT(model->Find({2, 0, 0})->size(), 1);
}

}  // namespace
}  // namespace revisit::simulation
