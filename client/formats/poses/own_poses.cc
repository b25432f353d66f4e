// Layouts in which each scan has a pose file of its own.

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/poses/match_poses.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/keyed_numbers.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// In seconds, or in seconds and nanoseconds.
std::optional<int64_t> StampOfText(std::string_view text) {
  constexpr uint64_t kSecondNs = 1'000'000'000;
  const std::vector<std::string_view> fields = FieldsAfterKey(text, "stamp");
  const std::optional<int64_t> time_ns = fields.empty() ? std::nullopt : ParseTimeNs(fields[0]);
  if (!time_ns || fields.size() < 2) return time_ns;
  return *time_ns + static_cast<int64_t>(ParseCount(fields[1]).value_or(0) % kSecondNs);
}

// It has no pose if tracking was lost.
Result<ScanHeader> ParseOwnPose(std::string bytes, std::string_view key, int64_t usual_time_ns) {
  const std::string text = DecodeText(std::move(bytes));
  REVISIT_ASSIGN(const std::vector<double> numbers,
                 key.empty() ? ParseNumbers(text) : NumbersAfterKey(text, key));
  ScanHeader header{.time_ns = StampOfText(text).value_or(usual_time_ns)};
  if (MarksLostTracking(numbers) ||
      (!numbers.empty() && std::ranges::count(numbers, 0.0) == std::ssize(numbers))) {
    return header;
  }
  const Result<Eigen::Isometry3d> pose = PoseOfMatrix(numbers);
  if (!pose.ok()) return key.empty() ? pose.status() : pose.status().Within(key);
  header.T_session_body = *pose;
  return header;
}

}  // namespace

Result<std::vector<PosedScan>> ReadOwnPoses(
    const std::vector<std::optional<std::filesystem::path>>& pose_files, std::string_view key,
    const ScanLabels& scans, Recording& notes) {
  std::vector<PosedScan> posed;
  for (size_t i = 0; i < scans.count; ++i) {
    if (!pose_files[i]) continue;
    REVISIT_ASSIGN(const ScanHeader header, ParseFile(*pose_files[i], [&](std::string bytes) {
                     return ParseOwnPose(std::move(bytes), key, scans.TimeOf(i));
                   }));
    if (header.T_session_body) posed.push_back({i, header});
  }
  notes.assumptions.push_back(fmt::format("each scan's own file holds its pose in the world{}{}",
                                          key.empty() ? "" : ", as ", key));
  REVISIT_TRY(NoteLeftOut(scans.count - posed.size(), scans.count,
                          "scans have no pose, and are left out: their pose file is absent, or "
                          "marks lost tracking",
                          notes));
  return posed;
}

}  // namespace revisit::formats
