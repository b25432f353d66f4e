#pragma once

#include <fmt/format.h>

#include <functional>

#include "algorithms/simulation/props.h"
#include "client/formats/recording.h"
#include "client/formats/writers/write_recording.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::formats {

// Two sessions on disk to a small room from which one box was removed. A test spoils the files of
// the later session, or of both, and compares them as `revisit diff` does.
class BoxedRoomTest : public testing::Test {
 protected:
  using PoseEdit = std::function<Eigen::Isometry3d(const Eigen::Isometry3d&)>;
  static constexpr simulation::DepthCamera kCamera{.width_px = 120, .height_px = 90, .fov_deg = 75};
  static constexpr simulation::SpinningLidar kLidar{
      .beams = 32, .columns = 240, .fov_deg = 80, .noise_m = 0.005};

  void Record(const simulation::SensorModel& sensor, const Eigen::Vector3d& origin_m = {0, 0, 0}) {
    using namespace simulation;  // NOLINT(google-build-using-namespace)
    const Scene full{.objects = {Walls({5, 4, 2.5}), Table({1, 0.6, 0.75}).At({-0.3, 1.6, 0}),
                                 Box("cupboard", {0.5, 1, 1.8}).At({2.2, -1, 0}),
                                 Box("box", {0.45, 0.4, 0.5}).At({0.3, 0, 0})}};
    const PoseError frame{.T_session_world = Eigen::Isometry3d(Eigen::Translation3d(origin_m))};
    const Path path = Orbit({-1, 0, 1.2}, {0.3, 0, 0.5}, 14, 0.7);
    later_.emplace(SessionPlan{full.Without("box"), sensor, path, frame, 2});
    std::filesystem::remove_all(Before());
    std::filesystem::remove_all(After());
    ASSERT_OK(WriteRecording(SimulatedSession({full, sensor, path, frame, 1}), Before()));
    ASSERT_OK(WriteRecording(*later_, After()));
  }

  std::filesystem::path Before() const { return folder_.path() / "before"; }
  std::filesystem::path After() const { return folder_.path() / "after"; }

  Eigen::Isometry3d TruePose(size_t scan) const {
    return *later_->headers()[scan].T_session_body * later_->sensors()[0].T_body_sensor;
  }

  // Writes both sessions' poses again, as TUM rows that `row` makes of a position and a quaternion.
  void WritePoses(const PoseEdit& edit,
                  const std::string& row = "{0} {1} {2} {3} {4} {5} {6}") const {
    std::string text;
    for (size_t scan = 0; scan < later_->headers().size(); ++scan) {
      const Eigen::Isometry3d pose = edit(TruePose(scan));
      const Eigen::Quaterniond q(pose.linear());
      text += fmt::format("{} ", later_->headers()[scan].time_ns) +
              fmt::format(fmt::runtime(row), pose(0, 3), pose(1, 3), pose(2, 3), q.x(), q.y(),
                          q.z(), q.w()) +
              "\n";
    }
    for (const std::string session : {"before", "after"}) {
      std::filesystem::remove(folder_.path() / session / "groundtruth.txt");
      folder_.Write(session + "/poses.txt", text);
    }
  }

  Result<Session> Read(const std::filesystem::path& path, const ReadOptions& options) {
    REVISIT_ASSIGN(Recording recording, OpenRecording(path, options));
    REVISIT_TRY(CheckPoses(options, recording));
    warnings_.insert(warnings_.end(), recording.warnings.begin(), recording.warnings.end());
    skipped_points_ = recording.skipped_points;
    return Session{path.filename(), recording.scans, std::make_shared<MemoryLayerStore>()};
  }

  Result<ChangeSet> Diff(const ReadOptions& options = {}) {
    warnings_.clear();
    REVISIT_ASSIGN(Session before, Read(Before(), options));
    REVISIT_ASSIGN(Session after, Read(After(), options));
    return RunDetector(std::move(before), std::move(after));
  }

  void ExpectTheRemoval(const ReadOptions& options = {}) {
    const Result<ChangeSet> found = Diff(options);
    ASSERT_OK(found);
    ASSERT_THAT(KindsOf(*found), testing::ElementsAre(ChangeKind::kRemoved));
    EXPECT_LT((found->changes[0].center_m - Eigen::Vector3d(0.3, 0, 0.27)).norm(), 0.1);
  }

  static auto Says(const std::string& text) {
    return FailsWith(StatusCode::kInvalidArgument, text);
  }

  ScratchFolder folder_;
  std::optional<simulation::SimulatedSession> later_;
  std::vector<std::string> warnings_;
  std::function<size_t()> skipped_points_;
};

}  // namespace revisit::formats
