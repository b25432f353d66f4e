#include "server/commands/flag_table.h"

#include <fmt/format.h>
#include <getopt.h>

#include <charconv>
#include <set>

namespace revisit::server {
namespace {

Status SetFlag(const Flag& flag, const char* value) {
  constexpr int kMaxCount = 1024;
  // An unset variable in a script must not pass for "no tokens" or "no TLS".
  if (value != nullptr && *value == '\0') return InvalidArgument("must not be empty");
  if (auto* const* text = std::get_if<std::string*>(&flag.field)) {
    **text = value;
  } else if (auto* const* texts = std::get_if<std::vector<std::string>*>(&flag.field)) {
    (*texts)->emplace_back(value);
  } else if (auto* const* count = std::get_if<int*>(&flag.field)) {
    REVISIT_ASSIGN(**count, ParseCount(value, kMaxCount));
  } else {
    *std::get<bool*>(flag.field) = true;
  }
  return {};
}

std::string NoteOnDefault(const Flag& flag) {
  if (flag.required) return "; required";
  if (auto* const* count = std::get_if<int*>(&flag.field)) return fmt::format(" [{}]", **count);
  auto* const* text = std::get_if<std::string*>(&flag.field);
  return text != nullptr && !(*text)->empty() ? " [" + **text + "]" : "";
}

}  // namespace

Status ParseFlagTable(const std::vector<Flag>& flags, int argc, char* const* argv) {
  // getopt_long takes "--tls" for whichever of the flags comes first, unless their values differ.
  constexpr int kFirstValue = 256;
  std::vector<option> options;
  for (const Flag& flag : flags) {
    options.push_back({flag.name, *flag.value_name != '\0' ? required_argument : no_argument,
                       nullptr, kFirstValue + static_cast<int>(options.size())});
  }
  options.emplace_back();

  std::set<std::string_view> given;
  optind = 0;
  for (int found = 0; (found = getopt_long(argc, argv, ":", &options[0], nullptr)) >= 0;) {
    if (found == ':') return InvalidArgument(fmt::format("{} needs a value", argv[optind - 1]));
    if (found == '?') return InvalidArgument(fmt::format("unknown flag {}", argv[optind - 1]));
    const Flag& flag = flags[found - kFirstValue];
    REVISIT_TRY(SetFlag(flag, optarg).Within(std::string("--") + flag.name));
    given.insert(flag.name);
  }
  if (optind < argc) return InvalidArgument(fmt::format("unexpected argument '{}'", argv[optind]));
  if (given.contains("help") || given.contains("version")) return {};
  for (const Flag& flag : flags) {
    if (!flag.required || given.contains(flag.name)) continue;
    return InvalidArgument(fmt::format("--{} is required", flag.name));
  }
  return {};
}

std::string DescribeFlags(const std::vector<Flag>& flags) {
  std::string lines;
  for (const Flag& flag : flags) {
    lines += fmt::format("  --{:<20} {}{}\n", fmt::format("{} {}", flag.name, flag.value_name),
                         flag.help, NoteOnDefault(flag));
  }
  return lines;
}

Result<int> ParseCount(std::string_view text, int max) {
  int value = -1;
  const auto parsed = std::from_chars(text.begin(), text.end(), value);
  if (parsed.ptr == text.end() && value >= 0 && value <= max) return value;
  return InvalidArgument(fmt::format("must be a whole number from 0 to {}, not '{}'", max, text));
}

}  // namespace revisit::server
