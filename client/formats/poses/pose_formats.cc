#include "client/formats/poses/pose_formats.h"

#include <fmt/format.h>

#include <algorithm>

namespace revisit::formats {
namespace {

constexpr PoseFormat kPoseFormats[] = {
    {"TUM (time x y z qx qy qz qw)", 8, 1, 0, 0, PoseColumns{0, {1, 2, 3}, {4, 5, 6, 7}}},
    {"EuRoC (time x y z qw qx qy qz)", 17, 1, 0, 0, PoseColumns{0, {1, 2, 3}, {5, 6, 7, 4}}},
    {"x y z qx qy qz qw", 7, 1, 0, {}, PoseColumns{{}, {0, 1, 2}, {3, 4, 5, 6}}},
    {"KITTI (3x4 matrices)", 12},
    {"times or indices, and 3x4 matrices", 13, 1, 1, 0},
    {"4x4 matrices", 16},
    {"4x4 matrices", 4, 4},
};
constexpr PoseFormat kLedMatrices{"times or indices, and 4x4 matrices", 17, 1, 1, 0};
constexpr PoseFormat kRedwoodLog{"Redwood (3 indices, and a 4x4 matrix)", 4, 4, 3, 0};
constexpr PoseFormat kHeadedMatrices{"times or indices above 4x4 matrices", 4, 4, 1, 0};

// The last number of the row, if three zeros stand before it as in a 4x4 matrix.
std::optional<double> CornerOfMatrix(const RowReader& row) {
  if (row.fields().size() < 4) return std::nullopt;
  const auto last = row.fields().last(4);
  if (!std::ranges::all_of(last.first(3), [](auto field) { return ParseNumber(field) == 0; }))
    return std::nullopt;
  return ParseNumber(last.back());
}

Result<PoseFormat> FormatOfShape(const RowReader& first_row) {
  const size_t columns = first_row.fields().size();
  RowReader later = first_row;
  if ((columns == 1 || columns == 3) && later.Next() && later.fields().size() == 4)
    return columns == 1 ? kHeadedMatrices : kRedwoodLog;
  if (columns == kLedMatrices.columns && CornerOfMatrix(first_row) == 1) return kLedMatrices;
  const auto* found = std::ranges::find(kPoseFormats, columns, &PoseFormat::columns);
  if (found == std::end(kPoseFormats)) {
    return first_row.Error(fmt::format(
        "it has {} columns. A pose has 7, 8 (TUM), 12 (KITTI), 17 (EuRoC), is a 4x4 matrix, or has "
        "a heading that names time, x, y, z, qx, qy, qz and qw",
        columns));
  }
  PoseFormat format = *found;
  for (size_t row = 1; row < format.rows; ++row) later.Next();
  if (format.rows * columns == 16 && CornerOfMatrix(later).value_or(1) != 1) {
    format.name = "4x4 matrices with the time in their last place";
    format.time_field = 15;
  }
  return format;
}

void ImposeOrder(QuaternionOrder order, PoseFormat& format) {
  if (!format.parts) return;
  std::array<size_t, 4>& quaternion = format.parts->quaternion;
  std::ranges::sort(quaternion);
  const bool w_first = order == QuaternionOrder::kWFirst;
  if (w_first) std::rotate(quaternion.begin(), quaternion.begin() + 1, quaternion.end());
  format.name = w_first ? "positions and quaternions (qw qx qy qz)"
                        : "positions and quaternions (qx qy qz qw)";
}

}  // namespace

Result<PoseFormat> FindPoseFormat(const RowReader& first_row, std::string_view text,
                                  std::optional<QuaternionOrder> order) {
  const std::string_view preamble = text.substr(0, first_row.line().data() - text.data());
  const auto named = FindNamedPoseColumns(preamble, first_row.fields());
  Result<PoseFormat> format =
      named ? PoseFormat{.name = "positions and quaternions, by the names of the columns",
                         .columns = first_row.fields().size(),
                         .time_field = named->time,
                         .parts = named}
            : FormatOfShape(first_row);
  if (format.ok() && order) ImposeOrder(*order, *format);
  return format;
}

}  // namespace revisit::formats
