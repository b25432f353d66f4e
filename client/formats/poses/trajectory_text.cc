// The reading of pose files.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/model/pose.h"
#include "client/formats/poses/pose_formats.h"

namespace revisit::formats {
namespace {

// All the fields of the pose that starts on the current row.
Result<std::vector<std::string_view>> TakePoseFields(RowReader& rows, const PoseFormat& format) {
  const size_t lead_rows = format.rows > 1 && format.lead > 0;
  std::vector<std::string_view> fields;
  for (size_t row = 0; row < lead_rows + format.rows; ++row) {
    if ((row > 0 && !rows.Next()) ||
        rows.fields().size() != (row < lead_rows ? format.lead : format.columns)) {
      return rows.Error(
          fmt::format("the pose is cut short, or is not {} as the first", format.name));
    }
    fields.insert(fields.end(), rows.fields().begin(), rows.fields().end());
  }
  return fields;
}

// A matrix, or x y z qx qy qz qw.
Result<std::vector<double>> PoseNumbers(std::span<const std::string_view> fields,
                                        const PoseFormat& format, const RowReader& rows) {
  std::vector<std::string_view> wanted;
  if (format.parts) {
    for (const size_t column : format.parts->position) wanted.push_back(fields[column]);
    for (const size_t column : format.parts->quaternion) wanted.push_back(fields[column]);
  } else {
    for (size_t i = format.lead; i < fields.size(); ++i)
      wanted.push_back(i == format.time_field ? "1" : fields[i]);
  }
  std::vector<double> numbers;
  for (const std::string_view field : wanted) {
    const std::optional<double> number = ParseNumber(field);
    if (!number) return rows.Error(Excerpt(field) + " is not a number");
    numbers.push_back(*number);
  }
  return numbers;
}

Status AppendStamp(std::string_view stamp, const RowReader& rows, Trajectory& trajectory) {
  const auto time_ns = ParseTimeNs(stamp);
  if (!time_ns) return rows.Error(Excerpt(stamp) + " is not a time");
  if (!trajectory.times_ns.empty() && *time_ns < trajectory.times_ns.back()) {
    return rows.Error("its time is before that of the pose above. Sort the poses by time");
  }
  trajectory.times_ns.push_back(*time_ns);
  if (const auto number = ParseCount(stamp); number && *number < kMaxScanNumber)
    trajectory.numbers.push_back(*number);
  return {};
}

Status AppendPose(RowReader& rows, const PoseFormat& format, Trajectory& trajectory) {
  REVISIT_ASSIGN(const auto fields, TakePoseFields(rows, format));
  REVISIT_ASSIGN(const std::vector<double> v, PoseNumbers(fields, format, rows));
  const size_t row = trajectory.rows();
  if (MarksLostTracking(v)) {
    trajectory.lost_rows.push_back(row);
    const auto time_ns = format.time_field ? ParseTimeNs(fields[*format.time_field]) : std::nullopt;
    if (time_ns) trajectory.lost_times_ns.insert(*time_ns);
    return {};
  }
  const auto pose = format.parts
                        ? RigidPose({v[0], v[1], v[2]}, Eigen::Quaterniond(v[6], v[3], v[4], v[5]))
                        : PoseOfMatrix(v);
  if (!pose.ok())
    return rows.Error(fmt::format("{} (pose {}, counted from 0)", pose.status().message(), row));
  trajectory.poses.push_back(*pose);
  return format.time_field ? AppendStamp(fields[*format.time_field], rows, trajectory) : Status();
}

}  // namespace

Result<Trajectory> ParseTrajectory(std::string bytes, std::optional<QuaternionOrder> order,
                                   size_t most_poses) {
  const std::string text = DecodeText(std::move(bytes));
  RowReader rows(text);
  do {
    if (!rows.Next()) return InvalidArgument("it holds no poses");
  } while (rows.IsHeading());

  REVISIT_ASSIGN(const PoseFormat format, FindPoseFormat(rows, text, order));
  Trajectory trajectory{.format = std::string(format.name), .of_matrices = !format.parts};
  do {
    REVISIT_TRY(AppendPose(rows, format, trajectory));
  } while (trajectory.poses.size() < most_poses && rows.Next());
  if (trajectory.poses.empty()) return InvalidArgument("it holds no poses that are finite");
  if (trajectory.numbers.size() < trajectory.poses.size()) trajectory.numbers.clear();
  trajectory.MeasurePeriod();
  return trajectory;
}

Result<Trajectory> ReadTrajectory(const std::filesystem::path& path,
                                  std::optional<QuaternionOrder> order) {
  // HBA writes plain rows under this ending, with w first.
  if (!order && Lower(path.extension().string()) == ".json") order = QuaternionOrder::kWFirst;
  return ParseFile(path,
                   [&](std::string bytes) { return ParseTrajectory(std::move(bytes), order); });
}

bool MarksLostTracking(std::span<const double> values) {
  return !std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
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

}  // namespace revisit::formats
