#include <filesystem>
#include <thread>

#include "tests/history/depot.h"

namespace revisit {
namespace {

using testing::ElementsAre;

uintmax_t BytesIn(const std::filesystem::path& folder) {
  uintmax_t bytes = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
    std::error_code vanished;
    const uintmax_t size = file.file_size(vanished);
    if (!vanished) bytes += size;
  }
  return bytes;
}

// Of the cell under a place: 1 if it is occupied, 0 if it is free, and -1 if it is unknown.
float OccupancyAt(const sdk::WholeMap& grid, const Eigen::Vector2d& place_m) {
  for (size_t i = 0; i < grid.geometry.points_m.size(); ++i) {
    const double off_m = (grid.geometry.points_m[i].head<2>() - place_m).lpNorm<Eigen::Infinity>();
    if (off_m <= grid.summary.voxel_m() / 2) return grid.geometry.values.at("occupied")[i];
  }
  return -1;
}

TEST_F(DepotTest, TheMapShowsEachPartAsItWasLastSeen) {
  Upload(1, Empty().With(Crate(-4)));
  const int whole = PointsOfCrate(*Map(v1::MAP_KIND_CURRENT), -4);
  ASSERT_GT(whole, 100);
  Upload(2, Empty().With(Crate(-1)));
  Upload(5, Empty(), {.annex = true});

  const sdk::WholeMap now = *Map(v1::MAP_KIND_CURRENT);
  EXPECT_EQ(PointsOfCrate(now, -4), 0);
  EXPECT_GT(PointsOfCrate(now, -1), whole / 2);
  for (size_t i = 0; i < now.geometry.points_m.size(); ++i) {
    const double x_m = now.geometry.points_m[i].x();
    const float age_days = now.geometry.values.at("age_s")[i] / 86'400;
    ASSERT_TRUE(x_m > -4 || age_days >= 3) << x_m;
  }
  EXPECT_THAT(now.geometry.values.at("age_s"), testing::Contains(0));
  EXPECT_GT(now.summary.tiles_size(), 1);

  const sdk::WholeMap then = *Map(v1::MAP_KIND_PAST, 1);
  EXPECT_EQ(PointsOfCrate(then, -4), whole);
  EXPECT_EQ(PointsOfCrate(then, -1), 0);
  EXPECT_THAT(Map(v1::MAP_KIND_PAST, 0), FailsWith(StatusCode::kFailedPrecondition, "no visit by"));
}

TEST_F(DepotTest, TheGridHasWhatStandsInTheWayNow) {
  Upload(1, Empty().With(Crate(-4)));
  Upload(2, Empty().With(Crate(-1)));

  const sdk::WholeMap grid = *Map(v1::MAP_KIND_OCCUPANCY);

  EXPECT_EQ(OccupancyAt(grid, {-4.06, -1.71}), 0);
  EXPECT_EQ(OccupancyAt(grid, {-1.06, -1.71}), 1);
  EXPECT_EQ(OccupancyAt(grid, {-3.01, 1.01}), 0);
  EXPECT_EQ(OccupancyAt(grid, {-3.01, 3.99}), 1);
  EXPECT_EQ(OccupancyAt(grid, {5.01, -3.01}), -1);
  EXPECT_EQ(OccupancyAt(*Map(v1::MAP_KIND_OCCUPANCY, 1), {-4.06, -1.71}), 1);
}

TEST_F(DepotTest, DroppingOldScansFreesTheDiskAndKeepsTheHistoryAndTheMaps) {
  Upload(1, Empty());
  Upload(2, Empty().With(Crate(-4)));
  const Geometry still = Map(v1::MAP_KIND_STATIC)->geometry;
  const Geometry past = Map(v1::MAP_KIND_PAST, 2)->geometry;
  const int64_t scan_bytes = Session("day-1").size_bytes() + Session("day-2").size_bytes();
  const uintmax_t full_bytes = BytesIn(folder.path());

  v1::Upkeep upkeep;
  upkeep.mutable_drop_scans_before()->set_seconds((kFirstDayNs + 3 * kDayNs) / 1'000'000'000);
  ASSERT_OK(client.StartJob("s", upkeep));

  EXPECT_THAT(Story(), ElementsAre("added tentative day-1 day-2"));
  while (BytesIn(folder.path()) + scan_bytes * 9 / 10 >= full_bytes)  // In the background.
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  EXPECT_THAT(client.ListScans(Session("day-1")),
              FailsWith(StatusCode::kFailedPrecondition, "dropped"));
  EXPECT_EQ(Map(v1::MAP_KIND_PAST, 2)->geometry.points_m, past.points_m);
  EXPECT_EQ(Map(v1::MAP_KIND_STATIC)->geometry.points_m, still.points_m);

  const simulation::Object drum = simulation::Cylinder("drum", 0.5, 1.4).At({-3, 2.5, 0});
  Upload(4, Empty().With(Crate(-4)));
  Upload(5, Empty().With(Crate(-4)).With(drum));
  EXPECT_THAT(Story(), ElementsAre("added confirmed day-1 day-2", "added tentative day-4 day-5"));
  const sdk::WholeMap posterior = *Map(v1::MAP_KIND_POSTERIOR);
  EXPECT_THAT(posterior.summary.sessions(), ElementsAre("day-4", "day-5"));
  EXPECT_EQ(posterior.summary.warnings_size(), 2);
}

TEST_F(DepotTest, ASessionIsComparedWithOnesThatLostTheirScansByAge) {
  v1::SiteSettings settings;
  settings.mutable_keep_scans()->set_seconds(86'400);
  ASSERT_OK(client.CreateSite("s"));
  ASSERT_OK(client.UpdateSite("s", settings, {"keep_scans"}));
  Upload(1, Empty().With(Crate(-4)));
  ASSERT_OK(site.AwaitUpkeep());
  ASSERT_TRUE(Session("day-1").scans_dropped());

  Upload(2, Empty().With(simulation::Cylinder("drum", 0.5, 1.4).At({-3, 2.5, 0})));

  EXPECT_THAT(Story(), ElementsAre("removed tentative day-1 day-2", "added tentative day-1 day-2"));
}

}  // namespace
}  // namespace revisit
