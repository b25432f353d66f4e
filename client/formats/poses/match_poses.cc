#include "client/formats/poses/match_poses.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/poses/trajectory.h"

namespace revisit::formats {
namespace {

std::vector<PosedScan> MatchByTime(const Trajectory& trajectory, const ScanLabels& scans) {
  std::vector<PosedScan> posed;
  for (size_t i = 0; i < scans.times_ns.size(); ++i) {
    if (const auto pose = trajectory.At(scans.times_ns[i])) {
      posed.push_back({i, {.time_ns = scans.times_ns[i], .T_session_body = pose}});
    }
  }
  return posed;
}

std::vector<PosedScan> MatchByRow(const Trajectory& trajectory, const ScanLabels& scans,
                                  bool by_number) {
  std::vector<PosedScan> posed;
  for (size_t i = 0; i < scans.count; ++i) {
    const size_t row = by_number ? scans.numbers[i] : i;
    int64_t time_ns = static_cast<int64_t>(row) * kAssumedPeriodNs;
    if (!scans.times_ns.empty()) time_ns = scans.times_ns[i];
    if (!trajectory.times_ns.empty()) time_ns = trajectory.times_ns[row];
    posed.push_back({i, {.time_ns = time_ns, .T_session_body = trajectory.poses[row]}});
  }
  return posed;
}

}  // namespace

Result<std::vector<PosedScan>> MatchPoses(const std::filesystem::path& pose_file,
                                          const ScanLabels& scans, const ReadOptions& options,
                                          Recording& notes) {
  REVISIT_ASSIGN(const Trajectory trajectory, ReadTrajectory(pose_file, options.quaternion_order));
  const std::string name = pose_file.filename();
  const size_t poses = trajectory.poses.size();
  const bool both_timed = !trajectory.times_ns.empty() && !scans.times_ns.empty();
  const auto assume = [&](std::string_view how) {
    notes.assumptions.push_back(fmt::format("{} holds the {}'s poses in the world{} as {}, {}",
                                            name, options.T_body_sensor ? "body" : "sensor",
                                            options.invert_poses ? ", inverted," : "",
                                            trajectory.format, how));
  };

  if (std::vector<PosedScan> posed = MatchByTime(trajectory, scans); !posed.empty()) {
    assume("taken at each scan's time");
    if (posed.size() < scans.count) {
      notes.warnings.push_back(
          fmt::format("{} of {} scans are left out: {} has no pose at their time",
                      scans.count - posed.size(), scans.count, name));
    }
    return posed;
  }
  if (poses == scans.count) {
    assume("one for each scan in order");
    if (both_timed) notes.warnings.push_back(name + " and the scans are on different clocks");
    return MatchByRow(trajectory, scans, false);
  }
  if (trajectory.times_ns.empty() && !scans.numbers.empty() &&
      std::ranges::max(scans.numbers) < poses) {
    assume("in the row that each scan's name gives, counted from 0");
    notes.warnings.push_back(fmt::format("{} has {} poses for {} scans", name, poses, scans.count));
    return MatchByRow(trajectory, scans, true);
  }
  return InvalidArgument(fmt::format(
      "{}: it has {} poses for {} scans{}. Give one pose for each scan, or give both times on one "
      "clock",
      pose_file.string(), poses, scans.count,
      both_timed ? ", and their times do not overlap" : ""));
}

std::vector<PosedScan> FixedPoses(const ScanLabels& scans) {
  return MatchByRow({.poses = {scans.count, Eigen::Isometry3d::Identity()}}, scans, false);
}

}  // namespace revisit::formats
