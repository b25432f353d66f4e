#include "storage/jobs/job_attempts.h"
#include "storage/results/change_sets.h"
#include "storage/sessions/alignments.h"
#include "storage/sessions/layers.h"
#include "tests/storage/store_fixture.h"

namespace revisit::storage {
namespace {

std::vector<std::string> AllKeys(const Store& store) {
  std::vector<std::string> keys;
  const auto add = [&](std::string_view key, std::string_view) -> Result<bool> {
    keys.emplace_back(key);
    return true;
  };
  for (const Family family : {Family::kRecords, Family::kScans, Family::kDerived}) {
    for (const char* prefix : {"d", "q", "s"})
      EXPECT_OK(store.database().Walk(family, prefix, "", add));
  }
  return keys;
}

TEST_F(StoreTest, MakesOneJobForARepeatedRequest) {
  Sealed("a");
  Sealed("b");
  const std::string id = Queue("a", "b", "once")->id();
  EXPECT_EQ(Queue("a", "b", "once")->id(), id);
  EXPECT_THAT(Queue("b", "a", "once"), FailsWith(StatusCode::kAlreadyExists, "request_id"));
  EXPECT_GT(Queue("a", "b")->id(), id);
  EXPECT_EQ(ListUnfinishedJobs(*store)->size(), 2);
}

TEST_F(StoreTest, GivesAJobExactlyOneOutcome) {
  Sealed("a");
  const std::string id = Queue("a", "a")->id();
  const v1::Job given_up = *ClaimJob(*store, "s", id);
  const v1::Job current = *ClaimJob(*store, "s", id);

  EXPECT_FALSE(CompleteJob(*store, given_up, OneChange()).ok());
  const v1::Job done = *CompleteJob(*store, current, OneChange());
  EXPECT_FALSE(FailJob(*store, current, Internal("late")).ok());
  EXPECT_EQ(CancelJob(*store, "s", id)->state(), v1::JOB_STATE_SUCCEEDED);
  EXPECT_EQ(ListChangeSets(*store, "s", "", {})->records.size(), 1);
  EXPECT_EQ(ListChangeSets(*store, "s", done.change_set(), {})->records.size(), 0);
  EXPECT_TRUE(ListUnfinishedJobs(*store)->empty());
}

TEST_F(StoreTest, RefusesTheResultOfACancelledJob) {
  Sealed("a");
  const v1::Job attempt = *ClaimJob(*store, "s", Queue("a", "a")->id());
  EXPECT_EQ(CancelJob(*store, "s", attempt.id())->state(), v1::JOB_STATE_CANCELLED);
  EXPECT_FALSE(CompleteJob(*store, attempt, OneChange()).ok());
  EXPECT_TRUE(ListChangeSets(*store, "s", "", {})->records.empty());
}

TEST_F(StoreTest, DeletingASessionLeavesNoKeyOfItAndAllOthers) {
  Sealed("kept");
  ASSERT_OK(CompleteJob(*store, *ClaimJob(*store, "s", Queue("kept", "kept")->id()), OneChange()));
  const std::vector<std::string> before = AllKeys(*store);

  const v1::Session session = Sealed("doomed");
  const auto layers = OpenLayers(*store, RefOf(session));
  ASSERT_OK(layers->Write({"m"}, {{"r", "bytes"}}));
  ASSERT_OK(PutAlignment(*store, RefOf(session), {}));
  ASSERT_OK(MarkUnplaceable(*store, RefOf(session), Internal("why")));
  const v1::Job attempt = *ClaimJob(*store, "s", Queue("kept", "doomed", "request")->id());
  ASSERT_OK(CompleteJob(*store, attempt, OneChange()));
  ASSERT_OK(Queue("doomed", "kept"));

  EXPECT_EQ(DeleteSession(*store, RefOf(session))->size(), 2);
  EXPECT_FALSE(layers->Write({"late"}, {{"r", "bytes"}}).ok());
  EXPECT_EQ(AllKeys(*store), before);
}

}  // namespace
}  // namespace revisit::storage
