#include "client/cli/printing/table.h"

#include <fmt/format.h>

#include <algorithm>

namespace revisit::cli {
namespace {

struct Column {
  size_t width = 0;
  bool numeric = true;
};

// fmt knows how wide East Asian characters are, and tells it through its padding.
size_t DisplayWidth(const std::string& text) {
  return 2 * text.size() - fmt::formatted_size("{:{}}", text, text.size());
}

std::string RenderRow(const std::vector<std::string>& cells, const std::vector<Column>& columns) {
  std::string line;
  for (size_t index = 0; index < cells.size(); ++index) {
    const std::string padding(columns[index].width - DisplayWidth(cells[index]), ' ');
    line += (columns[index].numeric ? padding + cells[index] : cells[index] + padding) + "  ";
  }
  line.erase(line.find_last_not_of(' ') + 1);
  return line + "\n";
}

}  // namespace

void Table::AddRow(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = Printable(cell);
  rows_.push_back(std::move(cells));
}

std::string Table::Render() const {
  std::vector<Column> columns;
  for (const std::string& heading : headings_) columns.push_back({DisplayWidth(heading)});
  for (const auto& row : rows_) {
    columns.resize(std::max(columns.size(), row.size()));
    for (size_t index = 0; index < row.size(); ++index) {
      columns[index].width = std::max(columns[index].width, DisplayWidth(row[index]));
      columns[index].numeric &= row[index].find_first_not_of("0123456789.-%") == std::string::npos;
    }
  }
  std::string text = headings_.empty() ? "" : RenderRow(headings_, columns);
  for (const auto& row : rows_) text += RenderRow(row, columns);
  return text;
}

}  // namespace revisit::cli
