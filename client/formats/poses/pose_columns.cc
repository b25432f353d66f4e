#include "client/formats/poses/pose_columns.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// "field.pose.position.x" and "p_RS_R_x" are as ROS and EuRoC write them.
constexpr std::string_view kPositionStems[] = {"",     "t",         "p",           "pos",
                                               "prsr", "*position", "*translation"};
constexpr std::string_view kQuaternionStems[] = {"q", "qrs", "quat", "*orientation", "*rotation"};
constexpr std::string_view kTimeNames[] = {"*headerstamp", "*timestamp", "time", "stamp", "t"};

// The first column whose name is a stem and then `ending`. A star stands for any start.
std::optional<size_t> FindColumn(const std::vector<std::string>& names,
                                 std::span<const std::string_view> stems, std::string_view ending) {
  for (const std::string_view stem : stems) {
    const bool any_start = stem.starts_with('*');
    const std::string wanted = std::string(stem.substr(any_start ? 1 : 0)).append(ending);
    const auto found = std::ranges::find_if(names, [&](const std::string& name) {
      return any_start ? name.ends_with(wanted) : name == wanted;
    });
    if (found != names.end()) return found - names.begin();
  }
  return std::nullopt;
}

std::optional<PoseColumns> ColumnsOfNames(std::vector<std::string> names) {
  for (std::string& name : names) std::erase_if(name, [](char c) { return c == '_' || c == '.'; });
  PoseColumns columns{.time = FindColumn(names, kTimeNames, "")};
  constexpr std::string_view kAxes = "xyzw";
  for (size_t axis = 0; axis < kAxes.size(); ++axis) {
    const auto part = FindColumn(names, kQuaternionStems, kAxes.substr(axis, 1));
    if (!part) return std::nullopt;
    columns.quaternion[axis] = *part;
    if (axis == columns.position.size()) break;
    const auto coordinate = FindColumn(names, kPositionStems, kAxes.substr(axis, 1));
    if (!coordinate) return std::nullopt;
    columns.position[axis] = *coordinate;
  }
  // One more column in front is the time under a name of its own, as in a TUM file.
  const size_t first =
      std::min(std::ranges::min(columns.position), std::ranges::min(columns.quaternion));
  if (!columns.time && first == 1) columns.time = 0;
  return columns;
}

bool HoldsUnitQuaternion(const PoseColumns& columns, std::span<const std::string_view> row) {
  double squares = 0;
  for (const size_t column : columns.quaternion)
    squares += std::pow(ParseNumber(row[column]).value_or(0), 2);
  return std::abs(squares - 1) < 0.02;
}

}  // namespace

std::optional<PoseColumns> FindNamedPoseColumns(std::string_view preamble,
                                                std::span<const std::string_view> first_row) {
  std::string text(preamble);
  std::erase_if(text, [](char c) { return c == '#' || c == '/' || c == '%'; });
  for (RowReader rows(text); rows.Next();) {
    // Other words may stand before and after the names, as in "Format: t x y ... in metres".
    const std::vector<std::string> words = rows.ColumnNames();
    std::optional<PoseColumns> best;
    int best_merit = -1;
    for (auto first = words.begin(); words.end() - first >= std::ssize(first_row); ++first) {
      const auto found = ColumnsOfNames({first, first + std::ssize(first_row)});
      if (!found) continue;
      const int merit = 4 * HoldsUnitQuaternion(*found, first_row) + 2 * !first->ends_with(':') +
                        found->time.has_value();
      if (merit > std::exchange(best_merit, std::max(merit, best_merit))) best = found;
    }
    if (best) return best;
  }
  return std::nullopt;
}

}  // namespace revisit::formats
