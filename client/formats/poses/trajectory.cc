#include "client/formats/poses/trajectory.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "algorithms/geometry/mounts.h"
#include "algorithms/model/pose.h"
#include "client/formats/poses/pose_columns.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

constexpr int64_t kSameInstantNs = 20'000'000;  // As in the TUM benchmark's own tools.
constexpr int64_t kMinGapNs = 500'000'000;
constexpr int64_t kGapPeriods = 5;

struct PoseFormat {
  std::string_view name;
  size_t columns = 0;
  size_t rows = 1;  // For each pose.
  std::optional<size_t> time_column;
  std::optional<PoseColumns> parts;  // Without these, all but the time is a matrix.
};

constexpr PoseFormat kTumPoses{"TUM (time x y z qx qy qz qw)", 8, 1, 0,
                               PoseColumns{0, {1, 2, 3}, {4, 5, 6, 7}}};
constexpr PoseFormat kEurocPoses{"EuRoC (time x y z qw qx qy qz)", 17, 1, 0,
                                 PoseColumns{0, {1, 2, 3}, {5, 6, 7, 4}}};
constexpr PoseFormat kPoseFormats[] = {
    kTumPoses,
    kEurocPoses,
    {"KITTI (3x4 matrices)", 12},
    {"times and 3x4 matrices", 13, 1, 0},
    {"4x4 matrices", 16},
    {"4x4 matrices", 4, 4},
};

Result<PoseFormat> FindPoseFormat(const RowReader& first_row, std::string_view text) {
  const size_t columns = first_row.fields().size();
  const std::string_view preamble = text.substr(0, first_row.line().data() - text.data());
  if (const auto named = FindNamedPoseColumns(preamble, columns)) {
    return PoseFormat{"positions and quaternions, by the names of the columns", columns, 1,
                      named->time, named};
  }
  const auto* found = std::ranges::find(kPoseFormats, columns, &PoseFormat::columns);
  if (found != std::end(kPoseFormats)) return *found;
  return first_row.Error(fmt::format(
      "it has {} columns. A pose has 8 (TUM), 12 (KITTI), 17 (EuRoC), is a 4x4 matrix, or has a "
      "heading that names time, x, y, z, qx, qy, qz and qw",
      columns));
}

// The user's word on the quaternion outweighs the heading's.
void ImposeOrder(QuaternionOrder order, PoseFormat& format) {
  if (!format.parts) return;
  std::array<size_t, 4>& quaternion = format.parts->quaternion;
  std::ranges::sort(quaternion);
  const bool w_first = order == QuaternionOrder::kWFirst;
  if (w_first) std::rotate(quaternion.begin(), quaternion.begin() + 1, quaternion.end());
  format.name = w_first ? "positions and quaternions (qw qx qy qz)"
                        : "positions and quaternions (qx qy qz qw)";
}

// The numbers of the pose that starts on the current row: a matrix, or x y z qx qy qz qw.
Result<std::vector<double>> ReadPoseNumbers(RowReader& rows, const PoseFormat& format) {
  std::vector<double> values;
  for (size_t row = 0; row < format.rows; ++row) {
    if ((row > 0 && !rows.Next()) || rows.fields().size() != format.columns) {
      return rows.Error(
          fmt::format("the pose is cut short, or is not {} as the first", format.name));
    }
    if (format.parts) break;
    REVISIT_ASSIGN(const auto numbers, rows.Numbers(format.time_column ? 1 : 0));
    values.insert(values.end(), numbers.begin(), numbers.end());
  }
  if (!format.parts) return values;
  for (const size_t column : format.parts->position) {
    REVISIT_ASSIGN(values.emplace_back(), rows.Number(column));
  }
  for (const size_t column : format.parts->quaternion) {
    REVISIT_ASSIGN(values.emplace_back(), rows.Number(column));
  }
  return values;
}

Status AppendPose(RowReader& rows, const PoseFormat& format, Trajectory& trajectory) {
  REVISIT_ASSIGN(const std::vector<double> v, ReadPoseNumbers(rows, format));
  const auto pose = format.parts
                        ? RigidPose({v[0], v[1], v[2]}, Eigen::Quaterniond(v[6], v[3], v[4], v[5]))
                        : PoseOfMatrix(v);
  if (!pose.ok())
    return rows.Error(fmt::format("{} (pose {}, counted from 0)", pose.status().message(),
                                  trajectory.poses.size()));
  trajectory.poses.push_back(*pose);
  if (!format.time_column) return {};

  const std::string_view stamp = rows.fields()[*format.time_column];
  const auto time_ns = ParseTimeNs(stamp);
  if (!time_ns) return rows.Error(Excerpt(stamp) + " is not a time");
  if (!trajectory.times_ns.empty() && *time_ns < trajectory.times_ns.back()) {
    return rows.Error("its time is before that of the pose above. Sort the poses by time");
  }
  trajectory.times_ns.push_back(*time_ns);
  return {};
}

int64_t MedianPeriodNs(const std::vector<int64_t>& times_ns) {
  std::vector<int64_t> periods;
  for (size_t i = 1; i < times_ns.size(); ++i) periods.push_back(times_ns[i] - times_ns[i - 1]);
  std::ranges::sort(periods);
  return periods.empty() ? 0 : periods[(periods.size() - 1) / 2];
}

}  // namespace

std::optional<Eigen::Isometry3d> Trajectory::At(int64_t time_ns) const {
  if (times_ns.empty()) return std::nullopt;
  const size_t after = std::ranges::lower_bound(times_ns, time_ns) - times_ns.begin();
  const size_t next = std::min(after, times_ns.size() - 1), previous = after - (after > 0);
  const int64_t span_ns = times_ns[next] - times_ns[previous];
  if (span_ns == 0 || (span_ns > kMinGapNs && span_ns / kGapPeriods > period_ns)) {
    for (const size_t i : {next, previous}) {
      if (std::abs(times_ns[i] - time_ns) <= kSameInstantNs) return poses[i];
    }
    return std::nullopt;
  }
  const double t = static_cast<double>(time_ns - times_ns[previous]) / static_cast<double>(span_ns);
  const Eigen::Isometry3d &a = poses[previous], &b = poses[next];
  return Eigen::Translation3d((1 - t) * a.translation() + t * b.translation()) *
         Eigen::Quaterniond(a.linear()).slerp(t, Eigen::Quaterniond(b.linear()));
}

void Trajectory::SortByTime() {
  std::vector<size_t> order(poses.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t i) { return times_ns[i]; });
  const std::vector<Eigen::Isometry3d> unsorted = poses;
  for (size_t i = 0; i < order.size(); ++i) poses[i] = unsorted[order[i]];
  std::ranges::sort(times_ns);
  period_ns = MedianPeriodNs(times_ns);
}

Result<Trajectory> ParseTrajectory(std::string bytes, std::optional<QuaternionOrder> order) {
  const std::string text = DecodeText(std::move(bytes));
  RowReader rows(text);
  do {
    if (!rows.Next()) return InvalidArgument("it holds no poses");
  } while (rows.IsHeading());
  REVISIT_ASSIGN(PoseFormat format, FindPoseFormat(rows, text));
  if (order) ImposeOrder(*order, format);

  Trajectory trajectory{.format = std::string(format.name)};
  do {
    REVISIT_TRY(AppendPose(rows, format, trajectory));
  } while (rows.Next());
  trajectory.period_ns = MedianPeriodNs(trajectory.times_ns);
  return trajectory;
}

Result<Trajectory> ReadTrajectory(const std::filesystem::path& path,
                                  std::optional<QuaternionOrder> order) {
  return ParseFile(path,
                   [&](std::string bytes) { return ParseTrajectory(std::move(bytes), order); });
}

Result<Eigen::Isometry3d> PoseOfMatrix(std::span<const double> values) {
  if (values.size() != 12 && values.size() != 16) {
    return InvalidArgument(
        fmt::format("a pose's matrix has 12 or 16 numbers, not {}", values.size()));
  }
  Eigen::Matrix<double, 4, 4, Eigen::RowMajor> matrix = Eigen::Matrix4d::Identity();
  std::ranges::copy(values, matrix.data());
  return RigidPose(matrix);
}

std::optional<std::filesystem::path> FindPoseFile(const Folder& folder) {
  if (auto usual = folder.Find({"poses.txt", "groundtruth.txt"})) return usual;
  for (const std::filesystem::path& entry : folder.entries()) {
    const std::string stem = Lower(entry.stem().string()),
                      ending = Lower(entry.extension().string());
    if (ending == ".tum" || ending == ".kitti") return entry;
    if (ending != ".txt" && ending != ".csv" && ending != ".tsv") continue;
    for (const std::string_view word : {"pose", "traj", "truth", "odom"}) {
      if (stem.find(word) != std::string::npos) return entry;
    }
  }
  return std::nullopt;
}

}  // namespace revisit::formats
