#include "client/formats/text/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace revisit::formats {
namespace {

bool IsBlank(char c) { return c == ' ' || c == '\t'; }

template <typename Number>
std::optional<Number> ParseWhole(std::string_view field) {
  if (field.starts_with('+')) field.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), value);
  if (error != std::errc() || end != field.data() + field.size()) return std::nullopt;
  return value;
}

template <typename Number>
std::optional<Number> ParseDecimal(std::string_view field) {
  const size_t comma = field.find(',');
  if (comma == std::string_view::npos) return ParseWhole<Number>(field);
  return ParseWhole<Number>(std::string(field).replace(comma, 1, "."));
}

// A separator of ' ' stands for any run of white space. Quotes keep a field whole.
void Split(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  bool quoted = false;
  for (size_t start = 0, at = 0; at <= line.size(); ++at) {
    if (at < line.size()) {
      quoted ^= line[at] == '"';
      if (quoted || !(separator == ' ' ? IsBlank(line[at]) : line[at] == separator)) continue;
    }
    std::string_view field = Trim(line.substr(start, at - start));
    start = at + 1;
    if (field.empty() && separator == ' ') continue;
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
      field = Trim(field.substr(1, field.size() - 2));
    }
    fields.push_back(field);
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
}

void SplitAtCommasOrSpace(std::string_view line, std::vector<std::string_view>& fields) {
  Split(line, ' ', fields);
  // In "1,5 2,5" the commas are decimal. In "1,5,2" and "1.5, 2.5" they part the fields.
  const auto parts_fields = [&](std::string_view field) {
    if (field.find(',') == std::string_view::npos) return false;
    return fields.size() == 1 || field.back() == ',' || !ParseNumber(field);
  };
  if (std::ranges::any_of(fields, parts_fields)) Split(line, ',', fields);
}

// A semicolon may be part of a remark, so the split that gives more numbers is right.
void SplitRow(std::string_view line, std::vector<std::string_view>& fields) {
  if (line.find(';') == std::string_view::npos) return SplitAtCommasOrSpace(line, fields);
  const auto is_number = [](std::string_view field) { return ParseNumber(field).has_value(); };
  Split(line, ';', fields);
  if (std::ranges::all_of(fields, is_number)) return;
  std::vector<std::string_view> others;
  SplitAtCommasOrSpace(line, others);
  const auto numbers = std::ranges::count_if(fields, is_number);
  const auto other_numbers = std::ranges::count_if(others, is_number);
  const bool more_commas = std::ranges::count(line, ',') > std::ranges::count(line, ';') + 1;
  if (other_numbers > std::max<ptrdiff_t>(numbers, 1) || (numbers == 0 && more_commas))
    fields = std::move(others);
}

// A row that starts with a spreadsheet's error is a row all the same.
bool IsComment(std::string_view line) {
  constexpr std::string_view kErrors[] = {"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"};
  if (!line.starts_with('#')) return line.starts_with("//");
  return std::ranges::none_of(kErrors,
                              [&](std::string_view error) { return line.starts_with(error); });
}

}  // namespace

std::string Lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string_view Trim(std::string_view text) {
  while (!text.empty() && IsBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && IsBlank(text.back())) text.remove_suffix(1);
  return text;
}

std::string Excerpt(std::string_view text) {
  constexpr size_t kMaxLength = 40;
  std::string excerpt(text.substr(0, kMaxLength));
  std::ranges::replace_if(
      excerpt, [](char c) { return c < ' ' || c > '~'; }, '?');
  return fmt::format("\"{}{}\"", excerpt, text.size() > kMaxLength ? "..." : "");
}

std::optional<double> ParseNumber(std::string_view field) { return ParseDecimal<double>(field); }

std::optional<uint64_t> ParseCount(std::string_view field) { return ParseWhole<uint64_t>(field); }

std::optional<int64_t> ParseTimeNs(std::string_view field) {
  const auto stamp = ParseDecimal<long double>(field);  // 64 bits of mantissa hold any int64.
  if (!stamp) return std::nullopt;
  constexpr long double kMaxNs = 4.6e18L;  // The year 2115. The span of two stamps fits in int64.
  for (const long double ns_per_unit : {1e9L, 1e6L, 1e3L, 1.0L}) {
    if (std::abs(*stamp) * ns_per_unit < kMaxNs) return std::llround(*stamp * ns_per_unit);
  }
  return std::nullopt;
}

bool RowReader::Next() {
  while (!rest_.empty()) {
    const size_t end =
        std::ranges::find_if(rest_, [](char c) { return c == '\n' || c == '\r'; }) - rest_.begin();
    line_ = Trim(rest_.substr(0, end));
    rest_.remove_prefix(end);
    rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : !rest_.empty());
    ++line_number_;
    if (IsComment(line_)) continue;
    line_ = Trim(line_.substr(0, line_.find(" #")));
    SplitRow(line_, fields_);
    if (!fields_.empty()) return true;
  }
  return false;
}

Result<double> RowReader::Number(size_t field) const {
  const auto number = ParseNumber(fields_[field]);
  if (!number) return Error(Excerpt(fields_[field]) + " is not a number");
  return *number;
}

Result<std::span<const double>> RowReader::Numbers(size_t first) {
  numbers_.clear();
  for (size_t i = first; i < fields_.size(); ++i) {
    REVISIT_ASSIGN(numbers_.emplace_back(), Number(i));
  }
  return std::span<const double>(numbers_);
}

bool RowReader::IsHeading() const {
  return std::ranges::none_of(fields_, [](auto field) { return ParseNumber(field).has_value(); });
}

std::vector<std::string> RowReader::ColumnNames() const {
  std::vector<std::string> names;
  for (const std::string_view field : fields_) {
    if (field.starts_with('(') || field.starts_with('[')) continue;
    names.push_back(Lower(field.substr(0, field.find_first_of(" (["))));
  }
  return names;
}

Status RowReader::Error(std::string_view message) const {
  return InvalidArgument(fmt::format("line {}: {}", line_number_, message));
}

Result<std::vector<double>> ParseNumbers(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  std::vector<double> numbers;
  for (RowReader rows(text); rows.Next();) {
    if (numbers.empty() && rows.IsHeading()) continue;
    REVISIT_ASSIGN(const auto row, rows.Numbers());
    numbers.insert(numbers.end(), row.begin(), row.end());
  }
  return numbers;
}

}  // namespace revisit::formats
