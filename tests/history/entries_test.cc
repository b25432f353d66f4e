#include "tests/history/depot.h"

namespace revisit {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

std::vector<std::string> Names(const google::protobuf::RepeatedPtrField<v1::Witness>& witnesses) {
  std::vector<std::string> names;
  for (const v1::Witness& witness : witnesses) names.push_back(witness.session());
  return names;
}

TEST_F(DepotTest, OneChangeIsOneEntryThatASecondSessionConfirms) {
  Upload(1, Empty());
  Upload(2, Empty().With(Crate(-4)));
  EXPECT_THAT(Story(), ElementsAre("added tentative day-1 day-2"));

  Upload(3, Empty().With(Crate(-4)), {.annex = true});
  EXPECT_THAT(Story(), ElementsAre("added tentative day-1 day-2"));

  Upload(4, Empty().With(Crate(-4)));
  EXPECT_THAT(Story(), ElementsAre("added confirmed day-1 day-2"));
  const v1::Entry entry = History().front();
  EXPECT_EQ(entry.id(), 1);
  EXPECT_THAT(Names(entry.supporting()), ElementsAre("day-2", "day-4"));
  EXPECT_NEAR(entry.change().center_m().x(), -4, 0.15);
  EXPECT_EQ(client.GetSite("s")->open_entry_count(), 1);
}

TEST_F(DepotTest, LateSessionsNarrowTheTimesAndDeletingThemWidensThem) {
  Upload(9, Empty());
  Upload(1, Empty().With(Crate(-4)));
  EXPECT_THAT(Story(), ElementsAre("removed tentative day-1 day-9"));

  Upload(6, Empty());
  Upload(4, Empty().With(Crate(-4)));
  Upload(5, Empty(), {.annex = true});
  EXPECT_THAT(Story(), ElementsAre("removed confirmed day-4 day-6"));
  EXPECT_EQ(History().front().id(), 1);

  ASSERT_OK(client.DeleteSession(Session("day-6")));
  EXPECT_THAT(Story(), ElementsAre("removed tentative day-4 day-9"));
  ASSERT_OK(client.DeleteSession(Session("day-9")));
  EXPECT_THAT(Story(), IsEmpty());
  EXPECT_TRUE(client.GetEntry("s", 1)->withdrawn());
  EXPECT_EQ(client.GetSite("s")->open_entry_count(), 0);
}

TEST_F(DepotTest, WhatOneSessionAloneSawIsASingleRevertedEntry) {
  Upload(1, Empty());
  Upload(2, Empty().With(Crate(-4)));
  Upload(3, Empty());
  Upload(4, Empty());

  EXPECT_THAT(Story(), ElementsAre("added reverted day-1 day-2"));
  EXPECT_EQ(History().front().reverted_between().after(), "day-3");
  EXPECT_THAT(Names(History().front().opposing()), testing::Contains("day-3"));
}

TEST_F(DepotTest, UndoingAConfirmedChangeIsAChangeToo) {
  Upload(1, Empty());
  for (const int day : {2, 3}) Upload(day, Empty().With(Crate(-4)));
  for (const int day : {4, 5}) Upload(day, Empty());

  EXPECT_THAT(Story(), ElementsAre("added reverted day-1 day-2", "removed confirmed day-3 day-4"));
}

TEST_F(DepotTest, TheMovesOfOneObjectShareATrack) {
  const simulation::Object drum = simulation::Cylinder("drum", 0.5, 1.4).At({-3, 2.5, 0});
  Upload(1, Empty().With(Crate(-6)));
  Upload(2, Empty().With(Crate(-3)));
  Upload(3, Empty().With(Crate(-3)).With(drum));
  Upload(4, Empty().With(Crate(0)).With(drum));

  ASSERT_THAT(Story(), ElementsAre("moved confirmed day-1 day-2", "added confirmed day-2 day-3",
                                   "moved tentative day-3 day-4"));
  v1::HistoryFilter of_crate;
  of_crate.set_track(History().front().id());
  ASSERT_EQ(History(of_crate).size(), 2);
  EXPECT_NEAR(History(of_crate).back().change().from_m().x(), -3, 0.15);
}

TEST_F(DepotTest, ADismissedChangeDoesNotComeBack) {
  Upload(1, Empty());
  Upload(5, Empty().With(Crate(-4)));
  ASSERT_OK(client.ReviewEntry("s", History().front().id(), v1::REVIEW_STATE_DISMISSED, "ours"));

  Upload(6, Empty().With(Crate(-4)));
  Upload(3, Empty().With(Crate(-4)));
  EXPECT_THAT(Story(), IsEmpty());
  for (const char* name : {"day-3", "day-5", "day-6"})
    ASSERT_OK(client.DeleteSession(Session(name)));
  EXPECT_THAT(Story(), IsEmpty());
  Upload(7, Empty().With(Crate(-4)));
  EXPECT_THAT(Story(), IsEmpty());

  v1::HistoryFilter dismissed;
  dismissed.add_reviews(v1::REVIEW_STATE_DISMISSED);
  ASSERT_EQ(History(dismissed).size(), 1);
  EXPECT_EQ(History(dismissed).front().review().note(), "ours");
  EXPECT_EQ(client.GetSite("s")->open_entry_count(), 0);
}

TEST_F(DepotTest, TheSitesSettingChoosesTheDetectors) {
  ASSERT_OK(client.CreateSite("s"));
  ASSERT_OK(client.UpdateSite("s", {}, {"detections"}));
  Upload(1, Empty());
  EXPECT_THAT(*client.ListJobs("s"), IsEmpty());

  v1::SiteSettings settings;
  settings.add_detections()->set_detector("nonsense");
  EXPECT_THAT(client.UpdateSite("s", settings, {"detections"}),
              FailsWith(StatusCode::kInvalidArgument, "nonsense"));
  settings.mutable_detections(0)->set_detector("posterior");
  settings.add_detections()->set_detector("sightline");
  ASSERT_OK(client.UpdateSite("s", settings, {"detections"}));
  Upload(2, Empty().With(Crate(-4)));
  ASSERT_EQ(History().size(), 1);
  EXPECT_THAT(History().front().detectors(), ElementsAre("posterior", "sightline"));
}

}  // namespace
}  // namespace revisit
