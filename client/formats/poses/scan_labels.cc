#include "client/formats/poses/scan_labels.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

constexpr size_t kNanosecondDigits = 9, kMicrosecondDigits = 6;

// The runs of digits in a name. One may hold a decimal point.
std::vector<std::string_view> NumbersIn(std::string_view name) {
  std::vector<std::string_view> numbers;
  const auto end_of_digits = [&](size_t at) {
    while (at < name.size() && IsDigit(name[at])) ++at;
    return at;
  };
  for (size_t at = 0; at < name.size(); ++at) {
    size_t end = end_of_digits(at);
    if (end == at) continue;
    if (end + 1 < name.size() && name[end] == '.' && IsDigit(name[end + 1]))
      end = end_of_digits(end + 1);
    numbers.push_back(name.substr(at, end - at));
    at = end;
  }
  return numbers;
}

// A number, and the one after it if that may be a part of its second.
struct NamedStamp {
  std::string_view whole;
  std::string_view part;
};

// The first number that could be a stamp, or else the last.
NamedStamp StampIn(std::span<const std::string_view> numbers) {
  for (size_t i = 0; i + 1 < numbers.size(); ++i) {
    const bool adjoin = numbers[i + 1].data() == numbers[i].data() + numbers[i].size() + 1 &&
                        ParseCount(numbers[i]) && ParseCount(numbers[i + 1]);
    const bool is_large = ParseNumber(numbers[i]) >= kMaxScanNumber;
    if (adjoin && numbers[i + 1].size() <= kNanosecondDigits &&
        (is_large || numbers[i + 1].size() == kNanosecondDigits))
      return {numbers[i], numbers[i + 1]};
    if (is_large) return {numbers[i]};
  }
  return {numbers.back()};
}

// Empty if they are scans' numbers, or if all the names hold the stamp of the session.
std::vector<int64_t> TimesOf(const std::vector<NamedStamp>& stamps) {
  constexpr int64_t kShortestPeriodNs = 2'000'000;
  size_t digits = 0;  // Nanoseconds may lack their leading zeros, so the longest part tells.
  for (const NamedStamp& stamp : stamps) digits = std::max(digits, stamp.part.size());
  const int64_t ns_per_part = digits > kMicrosecondDigits ? 1 : digits > 3 ? 1000 : 1'000'000;
  std::vector<int64_t> times_ns;
  bool all_small = digits == 0;
  for (const auto& [whole, part] : stamps) {
    const std::optional<int64_t> time_ns = ParseTimeNs(whole);
    if (!time_ns) return {};
    times_ns.push_back(*time_ns + ns_per_part * static_cast<int64_t>(ParseCount(part).value_or(0)));
    all_small &= ParseCount(whole).value_or(kMaxScanNumber) < kMaxScanNumber;
  }
  const auto [first_ns, last_ns] = std::ranges::minmax(times_ns);
  if (all_small || last_ns - first_ns < kShortestPeriodNs * (std::ssize(stamps) - 1)) return {};
  return times_ns;
}

Result<std::vector<int64_t>> ParseTimes(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  std::vector<int64_t> times_ns;
  for (RowReader rows(text); rows.Next();) {
    if (times_ns.empty() && rows.IsHeading()) continue;
    // With one column, a comma is a decimal one.
    const auto time_ns = ParseTimeNs(rows.fields().size() == 1 ? rows.fields()[0] : rows.line());
    if (!time_ns) return rows.Error(Excerpt(rows.line()) + " is not a time in seconds");
    times_ns.push_back(*time_ns);
  }
  return times_ns;
}

}  // namespace

int64_t ScanLabels::TimeOf(size_t scan) const {
  if (!times_ns.empty()) return times_ns[scan];
  return period_ns * static_cast<int64_t>(numbers.empty() ? scan : numbers[scan]);
}

ScanLabels LabelsOfNames(const std::vector<std::string>& names) {
  ScanLabels labels{.count = names.size()};
  std::vector<NamedStamp> stamps;
  for (const std::string& name : names) {
    const std::vector<std::string_view> numbers = NumbersIn(name);
    if (numbers.empty()) return {.count = names.size()};
    stamps.push_back(StampIn(numbers));
    const size_t number = ParseCount(numbers.back()).value_or(kMaxScanNumber);
    if (number < kMaxScanNumber && (labels.numbers.empty() || number > labels.numbers.back()))
      labels.numbers.push_back(number);
  }
  if (!names.empty()) labels.times_ns = TimesOf(stamps);
  if (labels.numbers.size() < labels.count || !labels.times_ns.empty()) labels.numbers.clear();
  labels.may_count_from_one =
      !labels.numbers.empty() && labels.numbers[0] == 1 && !ParseCount(names[0]);
  return labels;
}

Result<ScanLabels> LabelScans(const Folder& folder, const std::vector<std::string>& names) {
  ScanLabels labels = LabelsOfNames(names);
  const auto file = folder.Find({"times.txt", "timestamps.txt"});
  if (!file) return labels;
  REVISIT_ASSIGN(const std::vector<int64_t> times_ns, ParseFile(*file, ParseTimes));
  labels.times_ns.clear();
  if (times_ns.size() == labels.count) {
    labels.times_ns = times_ns;
  } else if (!labels.numbers.empty() && !labels.may_count_from_one &&
             labels.numbers.back() < times_ns.size()) {
    for (const size_t number : labels.numbers) labels.times_ns.push_back(times_ns[number]);
  } else {
    return InvalidArgument(fmt::format("{}: it has {} times for {} scans", file->string(),
                                       times_ns.size(), labels.count));
  }
  return labels;
}

}  // namespace revisit::formats
