#include "storage/jobs/job_failures.h"
#include "proto/limit_errors.h"
#include "proto/timestamps.h"
#include "storage/jobs/job_attempts.h"
#include "tests/storage/store_fixture.h"

namespace revisit::storage {
namespace {

class JobFailuresTest : public StoreTest {
 protected:
  JobFailuresTest() {
    for (const char* name : {"a", "b", "c"}) Sealed(name);
    upkeep = CreateJob(*store, "s", "", v1::Upkeep())->id();
  }

  v1::Job AttemptOn(const std::string& session, const std::string& job) {
    v1::Job attempt = *ClaimJob(*store, "s", job);
    EXPECT_OK(NoteWorkOn(*store, attempt, session));
    return attempt;
  }

  std::string SetAsideOnes() {
    std::string names;
    const auto sealed = *ListSealedSessions(*store, "s");
    for (const stored::SessionRecord& record : sealed) {
      if (record.session().standing().set_aside()) names += record.session().name();
    }
    return names;
  }

  std::string upkeep;
};

TEST_F(JobFailuresTest, SetsAsideASessionThatCrashesTheServerTwiceAndGoesOn) {
  for (const char* session : {"a", "b", "c", "c"}) {
    EXPECT_EQ(SetAsideOnes(), "");
    const v1::Job attempt = AttemptOn(session, upkeep);
    Reopen({folder.path()});
    EXPECT_EQ(RecordCrash(*store, attempt)->state(), v1::JOB_STATE_QUEUED);
  }
  EXPECT_EQ(SetAsideOnes(), "c");
  EXPECT_EQ(GetSite(*store, "s")->site().flagged_session_count(), 1);
}

TEST_F(JobFailuresTest, SetsAsideASessionThatLosesThreeWorkers) {
  for (int lost = 0; lost < 3; ++lost)
    EXPECT_EQ(RecordLostWorker(*store, AttemptOn("b", upkeep))->state(), v1::JOB_STATE_QUEUED);
  EXPECT_EQ(SetAsideOnes(), "b");
}

TEST_F(JobFailuresTest, BlamesNoSessionForTheServersOwnTrouble) {
  for (const Status& failure : {ResourceExhausted(kDiskFull), Unavailable("the store failed")}) {
    const v1::Job attempt = AttemptOn("a", CreateJob(*store, "s", "", v1::Upkeep())->id());
    EXPECT_EQ(FailJob(*store, attempt, failure)->state(), v1::JOB_STATE_FAILED);
  }
  EXPECT_EQ(SetAsideOnes(), "");
}

TEST_F(JobFailuresTest, FailsAJobThatNamesTheSessionOrHasSetItAsideAlready) {
  const Status damage = DataLoss("damaged");
  const std::string comparison = Queue("a", "c")->id();
  EXPECT_EQ(FailJob(*store, AttemptOn("b", comparison), damage)->state(), v1::JOB_STATE_QUEUED);
  EXPECT_EQ(FailJob(*store, AttemptOn("c", comparison), damage)->state(), v1::JOB_STATE_FAILED);
  EXPECT_EQ(FailJob(*store, AttemptOn("b", upkeep), damage)->state(), v1::JOB_STATE_FAILED);
  EXPECT_EQ(SetAsideOnes(), "b");
}

TEST_F(JobFailuresTest, BlamesTheLimitOfTimeOnlyOnASessionThatTookMostOfIt) {
  const Status overdue = proto::OverLimit("too long", proto::kJobSecondsLimit, 1);
  stored::JobRecord record;
  record.set_working_on("a");
  const int64_t now_s = proto::Now().seconds();
  record.mutable_job()->mutable_start_time()->set_seconds(now_s - 10'000);
  record.mutable_working_time()->set_seconds(now_s - 9000);
  EXPECT_EQ(CulpritOf(record, overdue), "a");
  record.mutable_working_time()->set_seconds(now_s - 1000);
  EXPECT_EQ(CulpritOf(record, overdue), "");
}

}  // namespace
}  // namespace revisit::storage
