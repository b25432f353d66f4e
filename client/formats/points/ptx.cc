// Leica's PTX: for each scan, the size of its grid, the scanner's pose, and a row for each ray.
#include <fmt/format.h>

#include <algorithm>

#include "client/formats/points/point_collector.h"
#include "client/formats/points/point_file.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

struct PtxHeader {
  size_t rays = 0;
  Eigen::Isometry3d T_file_points;
  Eigen::Isometry3d T_file_sensor;
};

Result<std::span<const double>> NextPtxHeaderRow(RowReader& rows, size_t size) {
  if (!rows.Next()) return InvalidArgument("it is cut short in a scan's header. Copy it again");
  if (rows.fields().size() != size)
    return rows.Error(fmt::format("this row of a PTX header must have {} numbers", size));
  return rows.Numbers();
}

// PTX writes each column of a pose as a row. `columns` says which comes when.
Result<std::array<double, 12>> ReadPtxPose(RowReader& rows, std::array<size_t, 4> columns,
                                           size_t row_size) {
  std::array<double, 12> matrix{};
  for (const size_t column : columns) {
    REVISIT_ASSIGN(const auto numbers, NextPtxHeaderRow(rows, row_size));
    for (size_t row = 0; row < 3; ++row) matrix[4 * row + column] = numbers[row];
  }
  return matrix;
}

// `rows` is at the header's first row.
Result<PtxHeader> ReadPtxHeader(RowReader& rows) {
  PtxHeader header{.rays = 1};
  for (int side = 0; side < 2; ++side) {
    if (side == 1) REVISIT_TRY(NextPtxHeaderRow(rows, 1).status());
    const auto size = rows.fields().size() == 1 ? ParseCount(rows.fields()[0]) : std::nullopt;
    if (!size || *size > INT32_MAX)
      return rows.Error("a PTX scan must start with its numbers of columns and of rows");
    header.rays *= *size;
  }
  REVISIT_ASSIGN(const auto scanner, ReadPtxPose(rows, {3, 0, 1, 2}, 3));
  REVISIT_ASSIGN(const auto registration, ReadPtxPose(rows, {0, 1, 2, 3}, 4));
  const Result<Eigen::Isometry3d> T_file_points = PoseOfMatrix(registration);
  if (!T_file_points.ok()) return rows.Error(T_file_points.status().message());
  header.T_file_points = *T_file_points;
  // Points that are already registered have the identity, and only the first pose is the scanner's.
  const Result<Eigen::Isometry3d> T_file_sensor =
      T_file_points->matrix().isIdentity() ? PoseOfMatrix(scanner) : T_file_points;
  if (!T_file_sensor.ok()) return rows.Error(T_file_sensor.status().message());
  header.T_file_sensor = *T_file_sensor;
  return header;
}

// A row is x y z, then perhaps an intensity, then perhaps a colour.
Status AddPtxRay(RowReader& rows, const PtxHeader& header, PointFile& file) {
  REVISIT_ASSIGN(const auto numbers, rows.Numbers());
  if (numbers.size() != 3 && numbers.size() != 4 && numbers.size() != 7)
    return rows.Error(fmt::format("it has {} columns, not 3, 4 or 7", numbers.size()));
  const Eigen::Vector3d written(numbers[0], numbers[1], numbers[2]);
  const Eigen::Vector3d point = header.T_file_points * written;
  if (written.isZero(0) || !point.allFinite()) {
    ++file.not_finite;
    return {};
  }
  file.points.push_back(point);
  const auto level = [&](size_t column) {
    return static_cast<uint8_t>(numbers[column] > 0 ? std::min(numbers[column], 255.0) : 0);
  };
  if (numbers.size() == 7) file.colours.push_back({level(4), level(5), level(6)});
  return {};
}

}  // namespace

Result<PointFile> ParsePtx(std::string bytes) {
  // A map that is exported as PTX has a made-up position, which no scanner could have seen it from.
  constexpr double kMaxRangeM = 10'000;
  const std::string text = DecodeText(std::move(bytes));
  PointFile file;
  bool in_range = true;
  for (RowReader rows(text); rows.Next();) {
    REVISIT_ASSIGN(const PtxHeader header, ReadPtxHeader(rows));
    const size_t first_point = file.points.size();
    for (size_t ray = 0; ray < header.rays; ++ray) {
      if (!rows.Next()) return CutShort(ray, header.rays);
      REVISIT_TRY(AddPtxRay(rows, header, file));
    }
    if (file.points.size() == first_point) continue;
    file.stations.push_back({first_point, header.T_file_sensor});
    in_range &= std::ranges::any_of(std::span(file.points).subspan(first_point), [&](auto& point) {
      return (point - header.T_file_sensor.translation()).norm() < kMaxRangeM;
    });
  }
  if (file.colours.size() != file.points.size()) file.colours.clear();
  if (!in_range) file.stations.clear();
  return file;
}

}  // namespace revisit::formats
