#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/model/status.h"

// Text files as people save them. Every parser of text starts from here.
namespace revisit::formats {

// UTF-8 with no byte-order mark, from UTF-8, UTF-16 or Latin-1.
std::string DecodeText(std::string bytes);

// For formats that may be binary: only a file with a mark has surely been through an editor.
bool HasByteOrderMark(std::string_view bytes);

inline bool IsDigit(char c) { return c >= '0' && c <= '9'; }
std::string Lower(std::string_view text);  // Changes ASCII letters only.
std::string_view Trim(std::string_view text);

// Text from a file, made fit for a message: quoted, short and free of control characters.
std::string Excerpt(std::string_view text);

// Takes a decimal point or a decimal comma, "nan" and "inf".
std::optional<double> ParseNumber(std::string_view field);
std::optional<uint64_t> ParseCount(std::string_view field);

// A stamp in seconds, without the loss of digits that a double would bring. One too large to be
// seconds since 1970 is taken as milliseconds, microseconds or nanoseconds.
std::optional<int64_t> ParseTimeNs(std::string_view field);

// Walks over the lines that are neither blank nor comments (# or //), and splits each at its
// semicolons, commas or white space. The text must outlive the reader.
class RowReader {
 public:
  explicit RowReader(std::string_view text) : rest_(text) {}

  bool Next();  // False at the end.

  std::string_view line() const { return line_; }
  std::span<const std::string_view> fields() const { return fields_; }  // At least one.
  std::string_view rest() const { return rest_; }  // All that follows this line.

  Result<double> Number(size_t field) const;

  // The fields from `first` on, as numbers. Valid until the next call.
  Result<std::span<const double>> Numbers(size_t first = 0);

  // True if no field is a number, as in a row of column names.
  bool IsHeading() const;

  // The fields as names, in lower case and without their units: "X (m)" gives "x".
  std::vector<std::string> ColumnNames() const;

  Status Error(std::string_view message) const;  // Names this line.

 private:
  std::string_view rest_;
  std::string_view line_;
  size_t line_number_ = 0;
  std::vector<std::string_view> fields_;
  std::vector<double> numbers_;
};

// All the numbers of a small file, such as a matrix, however they are spread over its lines.
Result<std::vector<double>> ParseNumbers(std::string bytes);

}  // namespace revisit::formats
