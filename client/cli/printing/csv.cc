#include "client/cli/printing/csv.h"

#include <fmt/format.h>

#include "algorithms/model/text.h"

namespace revisit::cli {
namespace {

// Line ends stay as they are. Other control characters could steer a terminal.
std::string PrintableLines(std::string_view text) {
  std::string printable;
  for (size_t end = 0; (end = text.find_first_of("\r\n")) != text.npos;
       text.remove_prefix(end + 1)) {
    printable += Printable(text.substr(0, end)) + text[end];
  }
  return printable + Printable(text);
}

std::string CsvText(const std::string& raw) {
  std::string text = PrintableLines(raw);
  const size_t first = text.find_first_not_of(" \r\n");
  if (first != text.npos && std::string_view("=+-@").find(text[first]) != text.npos)
    text.insert(0, 1, '\'');
  if (text.find_first_of(",;\"\r\n") == text.npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace

std::string CsvLine(const std::vector<CsvCell>& cells) {
  std::vector<std::string> texts;
  for (const CsvCell& cell : cells) {
    const double* number = std::get_if<double>(&cell);
    texts.push_back(number ? fmt::to_string(*number) : CsvText(std::get<std::string>(cell)));
  }
  return fmt::format("{}\r\n", fmt::join(texts, ","));
}

}  // namespace revisit::cli
