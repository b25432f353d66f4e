#include <fmt/format.h>

#include <algorithm>

#include "client/formats/points/point_collector.h"
#include "client/formats/points/point_file.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// CloudCompare and others put the names in a comment on the first line.
std::vector<std::string> NamesInComment(std::string_view text) {
  const size_t start = text.find_first_not_of("#/");
  if (start == 0 || start == std::string_view::npos) return {};
  RowReader rows(text.substr(start));
  std::vector<std::string> names = rows.Next() ? rows.ColumnNames() : std::vector<std::string>();
  if (!PointCollector::ForFields(names).ok()) names.clear();
  return names;
}

// With no names: x y z, and colour if the last three of 6 or 7 columns are bytes throughout the
// first rows. Normals along an axis are whole too, so some value must be above 1.
std::vector<std::string> GuessColumns(RowReader rows) {
  constexpr int kRowsToTry = 1000;
  std::vector<std::string> names = {"x", "y", "z"};
  const size_t columns = rows.fields().size();
  names.resize(columns);
  if (columns != 6 && columns != 7) return names;
  uint64_t largest = 0;
  for (int row = 0; row < kRowsToTry && rows.fields().size() == columns; ++row) {
    for (const std::string_view field : rows.fields().last(3)) {
      largest = std::max(largest, ParseCount(field).value_or(UINT64_MAX));
    }
    if (!rows.Next()) break;
  }
  if (largest > 1 && largest <= 255) std::ranges::copy(std::array{"r", "g", "b"}, names.end() - 3);
  return names;
}

// A row of one number opens each block of a PTS file.
std::optional<uint64_t> BlockSize(const RowReader& rows) {
  return rows.fields().size() == 1 ? ParseCount(rows.fields()[0]) : std::nullopt;
}

Status AddPointRow(const RowReader& rows, size_t columns, PointCollector& points) {
  const auto fields = rows.fields();
  const bool ends_in_empty_cells = rows.line().ends_with(',') || rows.line().ends_with(';');
  if (fields.size() > columns || (fields.size() < columns && !ends_in_empty_cells)) {
    return rows.Error(fmt::format("it has {} columns, not {}", fields.size(), columns));
  }
  Status status;
  points.Add([&](size_t column) {
    const std::string_view field = column < fields.size() ? fields[column] : "";
    const auto number = ParseNumber(field);
    if (!number) status = rows.Error(Excerpt(field) + " is not a number");
    return number.value_or(0);
  });
  return status;
}

}  // namespace

Result<PointFile> ParsePointText(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  std::vector<std::string> names = NamesInComment(text);
  RowReader rows(text);
  size_t claimed = 0, held = 0;
  while (true) {
    if (!rows.Next()) return claimed > 0 ? Result<PointFile>(CutShort(0, claimed)) : PointFile();
    if (const auto size = BlockSize(rows)) {
      claimed += *size;
    } else if (rows.IsHeading()) {
      // A title may come before the names, and a row of units after them.
      if (!PointCollector::ForFields(names).ok()) names = rows.ColumnNames();
    } else {
      break;
    }
  }
  const size_t columns = rows.fields().size();
  if (names.size() != columns && (names.empty() || !PointCollector::ForFields(names).ok())) {
    names = GuessColumns(rows);
  }
  REVISIT_ASSIGN(PointCollector points, PointCollector::ForFields(names));
  do {
    if (const auto size = BlockSize(rows); size && claimed > 0) {
      claimed += *size;
      continue;
    }
    REVISIT_TRY(AddPointRow(rows, names.size(), points));
    ++held;
  } while (rows.Next());
  if (held < claimed) return CutShort(held, claimed);
  return std::move(points).Finish();
}

}  // namespace revisit::formats
