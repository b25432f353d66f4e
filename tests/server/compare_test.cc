#include "server/jobs/compare.h"

#include <future>

#include "algorithms/simulation/places.h"
#include "server/jobs/aligning_turns.h"
#include "tests/support/matchers.h"

namespace revisit::server {
namespace {

using testing::ElementsAre;

// A site in memory, which notes what is done to it.
class MemorySite : public SiteAccess {
 public:
  explicit MemorySite(const std::vector<std::string>& names) {
    const simulation::Place room = simulation::Room({.sessions = static_cast<int>(names.size()),
                                                     .scans = 6,
                                                     .sensors = {simulation::DepthCamera{80, 60}}});
    for (const std::string& name : names) {
      const simulation::SimulatedSession session(room.sessions[sealed.size()]);
      sessions[name] = {name, std::make_shared<MemoryScanSource>(Record(session)),
                        std::make_shared<MemoryLayerStore>()};
      sealed.push_back({name});
    }
  }

  Result<std::vector<SealedSession>> ListSealed() override { return sealed; }

  Result<Session> Open(const std::string& session) override {
    const std::lock_guard lock(mutex_);
    return sessions.at(session);
  }

  Result<Lease> ReserveAligning(const Progress& progress) override {
    return turns_.Take("", progress);
  }

  Status ForgetAlignments() override { return Internal("no comparison does that"); }
  Result<Lease> ReserveMapping(const Progress& progress) override {
    return turns_.Take("map", progress);
  }

  std::shared_ptr<LayerStore> OpenSiteLayers() override {
    return std::make_shared<MemoryLayerStore>();
  }

  Status KeepAlignment(const std::string& session, const Alignment& alignment) override {
    const std::lock_guard lock(mutex_);
    sessions[session].alignment = alignment;
    events.push_back("aligned " + session);
    return {};
  }

  Status MarkUnplaceable(const std::string& session, const Status&) override {
    std::ranges::find(sealed, session, &SealedSession::name)->unplaceable = "marked";
    events.push_back("gave up on " + session);
    return {};
  }

  Result<ChangeSet> Compare(const std::string& before, const std::string& after,
                            Progress&& progress = {}) {
    v1::Comparison comparison;
    comparison.set_before(before);
    comparison.set_after(after);
    comparison.set_detector("sightline");
    return RunComparison(comparison, *this, progress);
  }

  std::vector<SealedSession> sealed;
  std::map<std::string, Session> sessions;
  std::vector<std::string> events;

 private:
  std::mutex mutex_;
  AligningTurns turns_;
};

TEST(CompareTest, AlignsEachSessionOnceInSealOrderEvenForJobsSideBySide) {
  MemorySite site({"first", "second", "third", "unasked"});
  auto other_job = std::async(std::launch::async, [&] { return site.Compare("third", "second"); });
  EXPECT_OK(site.Compare("second", "third"));
  EXPECT_OK(other_job.get());
  EXPECT_THAT(site.events, ElementsAre("aligned first", "aligned second", "aligned third"));
}

TEST(CompareTest, ASessionThatCannotBePlacedFailsOnlyItsOwnJobs) {
  MemorySite site({"empty", "a", "b", "c"});
  site.sessions["empty"].scans = std::make_shared<MemoryScanSource>(
      std::vector<Sensor>{{.name = "lidar"}},
      std::vector<Scan>{{{.T_session_body = Eigen::Isometry3d::Identity()}, PointCloud()}});

  EXPECT_OK(site.Compare("a", "b"));
  EXPECT_OK(site.Compare("b", "c"));
  EXPECT_THAT(site.events, ElementsAre("gave up on empty", "aligned a", "aligned b", "aligned c"));
  EXPECT_THAT(site.Compare("empty", "a").status().message(), testing::HasSubstr("'empty'"));
}

TEST(CompareTest, StopsWhileItWaitsForAnotherJobsAlignment) {
  struct Stopped : Progress {
    Status Check() const override { return Cancelled("stop"); }
  };
  MemorySite site({"a", "b"});
  const auto other_jobs_lease = site.ReserveAligning({});
  EXPECT_THAT(site.Compare("a", "b", Stopped()), FailsWith(StatusCode::kCancelled, "stop"));
  EXPECT_TRUE(site.events.empty());
}

}  // namespace
}  // namespace revisit::server
