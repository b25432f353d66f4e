#pragma once

#include <string>
#include <variant>
#include <vector>

namespace revisit::cli {

using CsvCell = std::variant<std::string, double>;

// One line as in RFC 4180. Text that a spreadsheet would run as a formula is led by an apostrophe.
std::string CsvLine(const std::vector<CsvCell>& cells);

}  // namespace revisit::cli
