#include "algorithms/geometry/clusters.h"
#include "tests/support/detection/placed_sessions.h"
#include "tests/support/lounge.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

// An armchair stands in one spot for two sessions and then in another, where a drum joins it.
class StaticMapTest : public testing::Test {
 protected:
  StaticMapTest() {
    const Object armchair = LoungeFurniture()[4], drum = LoungeFurniture()[2];
    const std::vector<Object> scenes[] = {{armchair.At(LoungeSpot(4))},
                                          {armchair.At(LoungeSpot(4))},
                                          {armchair.At(LoungeSpot(3), 2), drum.At(LoungeSpot(5))}};
    for (int i = 0; i < 3; ++i)
      sessions.push_back(
          TrulyPlaced(std::to_string(i), LoungeSession(scenes[i], i, 1, {120, 90}, 16)));
  }

  SiteMap Map(const Indices& which, LayerStore& site_layers) {
    Progress progress;
    Result<SiteMap> map = MapSite(MapKind::kStatic, {{"voxel_m", "0.04"}},
                                  Select(Dated(sessions), which), site_layers, progress);
    EXPECT_OK(map);
    return *std::move(map);
  }

  // The vertices over the middle of the armchair's first spot, between two heights.
  static ptrdiff_t CountInSpot(const SiteMap& map, double low_m, double high_m) {
    const Eigen::AlignedBox3d box_m(Eigen::Vector3d(-0.2, -0.2, low_m),
                                    Eigen::Vector3d(0.2, 0.2, high_m));
    return std::ranges::count_if(map.geometry.points_m,
                                 [&](const auto& point_m) { return box_m.contains(point_m); });
  }

  std::vector<Session> sessions;
  MemoryLayerStore layers;
};

TEST_F(StaticMapTest, LosesWhatMovedAndGainsTheFloorThatItHid) {
  const SiteMap early = Map({0, 1}, layers);
  EXPECT_GT(CountInSpot(early, 0.05, 1), 50);
  EXPECT_EQ(CountInSpot(early, -0.03, 0.03), 0);
  EXPECT_TRUE(early.objects.empty());

  const SiteMap late = Map({0, 1, 2}, layers);
  EXPECT_EQ(CountInSpot(late, 0.05, 1), 0);
  EXPECT_GE(CountInSpot(late, -0.03, 0.03), 100);
  EXPECT_EQ(late.geometry.colours.size(), late.geometry.points_m.size());
}

TEST_F(StaticMapTest, KnowsAnObjectAgainAndTellsHowItMoved) {
  const SiteMap map = Map({0, 1, 2}, layers);
  ASSERT_EQ(map.objects.size(), 2);
  const SiteObject& armchair = map.objects[0];
  ASSERT_EQ(armchair.sightings.size(), 3);
  EXPECT_EQ(armchair.sightings[2].session, "2");
  const Eigen::Isometry3d motion =
      armchair.sightings[2].T_site_object * armchair.sightings[0].T_site_object.inverse();
  EXPECT_LT((motion * LoungeSpot(4) - LoungeSpot(3)).norm(), 0.04);
  EXPECT_NEAR(Eigen::AngleAxisd(motion.linear()).angle(), 2, 0.06);
  EXPECT_LT((armchair.size_m - Eigen::Vector3d(0.65, 0.6, 0.75)).norm(), 0.15);
  EXPECT_GT(armchair.model.triangles.size(), 1000);
  EXPECT_EQ(map.objects[1].sightings.size(), 1);
}

TEST_F(StaticMapTest, AModelGainsConfidenceWithEachSighting) {
  const auto confidence = [&](const Indices& which) {
    const std::vector<float> values =
        Map(which, layers).objects.at(0).model.values.at("confidence");
    return std::accumulate(values.begin(), values.end(), 0.0);
  };
  EXPECT_GT(confidence({0, 1, 2}), 1.15 * confidence({0, 2}));
}

TEST_F(StaticMapTest, DoesNotDependOnWhenItWasAskedForOrSessionsCame) {
  const SiteMap at_once = Map({0, 1, 2}, layers);
  for (const Indices& first : {Indices{0, 1}, Indices{0, 2}}) {
    MemoryLayerStore stepwise;
    Map(first, stepwise);
    const SiteMap map = Map({0, 1, 2}, stepwise);
    EXPECT_EQ(map.geometry.points_m, at_once.geometry.points_m);
    EXPECT_EQ(map.objects.at(0).model.points_m, at_once.objects.at(0).model.points_m);
  }
}

TEST_F(StaticMapTest, MergesEachSessionOnce) {
  const SiteMap first = Map({0, 1, 2}, layers);
  for (Session& session : sessions) session.layers = nullptr;
  const SiteMap again = Map({0, 1, 2}, layers);
  EXPECT_EQ(again.geometry.values, first.geometry.values);
  EXPECT_EQ(again.objects.at(0).model.points_m, first.objects.at(0).model.points_m);
  EXPECT_EQ(again.objects.at(0).sightings.at(2).center_m,
            first.objects.at(0).sightings.at(2).center_m);
}

}  // namespace
}  // namespace revisit::simulation
