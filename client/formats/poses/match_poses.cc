#include "client/formats/poses/match_poses.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/poses/trajectory.h"

namespace revisit::formats {
namespace {

struct Matching {
  std::string_view how;
  std::vector<PosedScan> scans;
};

Matching MatchByTime(const Trajectory& trajectory, const ScanLabels& scans) {
  Matching matching{"taken at each scan's time"};
  for (size_t i = 0; i < scans.times_ns.size(); ++i) {
    const auto pose = trajectory.At(scans.times_ns[i]);
    if (pose && !trajectory.lost_times_ns.contains(scans.times_ns[i]))
      matching.scans.push_back({i, {.time_ns = scans.times_ns[i], .T_session_body = pose}});
  }
  return matching;
}

// Only where both surely count from the same start.
Matching MatchByIndex(const Trajectory& trajectory, const ScanLabels& scans) {
  const std::vector<size_t>&ours = scans.numbers, &theirs = trajectory.numbers;
  Matching matching{"by the index that each scan's name gives"};
  if (ours.empty() || theirs.empty()) return matching;
  if (!std::ranges::includes(ours, theirs) && !std::ranges::includes(theirs, ours) &&
      (ours.front() != theirs.front() || ours.back() != theirs.back())) {
    return matching;
  }
  for (size_t i = 0; i < scans.count; ++i) {
    const auto found = std::ranges::lower_bound(theirs, ours[i]);
    if (found == theirs.end() || *found != ours[i]) continue;
    matching.scans.push_back({i, {scans.TimeOf(i), 0, trajectory.poses[found - theirs.begin()]}});
  }
  if (2 * matching.scans.size() < scans.count) matching.scans.clear();
  return matching;
}

Matching MatchByRow(const Trajectory& trajectory, const ScanLabels& scans, bool by_number) {
  Matching matching{by_number ? "in the row that each scan's name gives, counted from 0"
                              : "one for each scan in order"};
  const bool is_timed =
      !trajectory.times_ns.empty() && trajectory.times_ns.back() > trajectory.times_ns.front();
  for (size_t i = 0; i < scans.count; ++i) {
    const size_t row = by_number ? scans.numbers[i] : i;
    const std::optional<size_t> pose = trajectory.PoseOfRow(row);
    if (!pose) continue;
    int64_t time_ns = static_cast<int64_t>(row) * scans.period_ns;
    if (!scans.times_ns.empty()) time_ns = scans.times_ns[i];
    if (is_timed) time_ns = trajectory.times_ns[*pose];
    matching.scans.push_back({i, {time_ns, 0, trajectory.poses[*pose]}});
  }
  return matching;
}

Matching MatchSomehow(const Trajectory& trajectory, const ScanLabels& scans,
                      const std::string& name, Recording& notes) {
  // A whole number before a matrix is mostly an index, and one before a quaternion a time.
  Matching by_time = MatchByTime(trajectory, scans);
  Matching by_index = MatchByIndex(trajectory, scans);
  if (!by_index.scans.empty() && (trajectory.of_matrices || by_time.scans.empty())) return by_index;
  if (!by_time.scans.empty()) return by_time;
  if (trajectory.rows() == scans.count) {
    if (!trajectory.times_ns.empty() && !scans.times_ns.empty())
      notes.warnings.push_back(name + " and the scans are on different clocks");
    return MatchByRow(trajectory, scans, false);
  }
  if (!trajectory.times_ns.empty() || scans.numbers.empty() || scans.may_count_from_one ||
      scans.numbers.back() >= trajectory.rows()) {
    return {};
  }
  notes.warnings.push_back(
      fmt::format("{} has {} poses for {} scans", name, trajectory.rows(), scans.count));
  return MatchByRow(trajectory, scans, true);
}

}  // namespace

Result<std::vector<PosedScan>> MatchPoses(const std::filesystem::path& pose_file,
                                          const ScanLabels& scans, const ReadOptions& options,
                                          Recording& notes) {
  REVISIT_ASSIGN(const Trajectory trajectory, ReadTrajectory(pose_file, options.quaternion_order));
  const std::string name = pose_file.filename();
  Matching matching = MatchSomehow(trajectory, scans, name, notes);
  if (matching.scans.empty()) {
    const bool both_timed = !trajectory.times_ns.empty() && !scans.times_ns.empty();
    return InvalidArgument(fmt::format(
        "{}: it has {} poses for {} scans{}. Give one pose for each scan, or give both times on "
        "one clock",
        pose_file.string(), trajectory.rows(), scans.count,
        both_timed ? ", and their times do not overlap" : ""));
  }
  notes.assumptions.push_back(fmt::format("{} holds the {}'s poses in the world{} as {}, {}", name,
                                          options.T_body_sensor ? "body" : "sensor",
                                          options.invert_poses ? ", inverted," : "",
                                          trajectory.format, matching.how));
  REVISIT_TRY(NoteLeftOut(scans.count - matching.scans.size(), scans.count,
                          "scans are left out: " + name + " has no pose for them", notes));
  return std::move(matching.scans);
}

std::vector<PosedScan> FixedPoses(const ScanLabels& scans) {
  return MatchByRow({.poses = {scans.count, Eigen::Isometry3d::Identity()}}, scans, false).scans;
}

Status NoteLeftOut(size_t left_out, size_t total, std::string_view what, Recording& notes) {
  if (left_out == 0) return {};
  const std::string text = fmt::format("{} of {} {}", left_out, total, what);
  if (left_out == total) return InvalidArgument(text);
  notes.warnings.push_back(text);
  return {};
}

}  // namespace revisit::formats
