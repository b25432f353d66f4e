#include "server/flags.h"

#include <fmt/format.h>
#include <getopt.h>

#include <charconv>
#include <variant>
#include <vector>

namespace revisit::server {
namespace {

struct Flag {
  const char* name;
  const char* value_name;
  std::variant<std::string*, int*, bool*> field;
  const char* help;
};

std::vector<Flag> DeclareFlags(Flags& flags) {
  return {
      {"data", "DIR", &flags.data, "The store's folder, made if need be; required"},
      {"listen", "HOST:PORT", &flags.listen, "Where to serve gRPC; or unix:PATH"},
      {"http", "HOST:PORT", &flags.http, "Where to serve /metrics and /healthz"},
      {"workers", "N", &flags.workers, "How many jobs run at once; with 0, jobs wait"},
      {"threads", "N", &flags.threads, "How many threads a job may use; 0 for all cores"},
      {"log-format", "FORMAT", &flags.log_format, "text or json"},
      {"log-level", "LEVEL", &flags.log_level, "debug, info, warning, error or off"},
      {"ephemeral", "", &flags.ephemeral, "Never sync, and delete DIR at exit; DIR must be empty"},
      {"version", "", &flags.version, "Print the version"},
      {"help", "", &flags.help, "Print this text"},
  };
}

Result<int> ParseCount(std::string_view text, int max) {
  int value = -1;
  const auto parsed = std::from_chars(text.begin(), text.end(), value);
  if (parsed.ptr == text.end() && value >= 0 && value <= max) return value;
  return InvalidArgument(fmt::format("must be a whole number from 0 to {}, not '{}'", max, text));
}

Status SetFlag(const Flag& flag, const char* value) {
  constexpr int kMaxCount = 1024;
  if (auto* const* text = std::get_if<std::string*>(&flag.field)) {
    **text = value;
  } else if (auto* const* count = std::get_if<int*>(&flag.field)) {
    REVISIT_ASSIGN(**count, ParseCount(value, kMaxCount));
  } else {
    *std::get<bool*>(flag.field) = true;
  }
  return {};
}

Status ValidateFlags(const Flags& flags) {
  if (flags.help || flags.version) return {};
  if (flags.data.empty()) return InvalidArgument("--data is required");
  if (!IsUnixSocket(flags.listen)) {
    REVISIT_TRY(ParseHostPort(flags.listen).status().Within("--listen"));
  }
  return flags.http.empty() ? Status() : ParseHostPort(flags.http).status().Within("--http");
}

}  // namespace

Result<Flags> ParseFlags(int argc, char* const* argv) {
  Flags flags;
  const std::vector<Flag> declared = DeclareFlags(flags);
  std::vector<option> options;
  for (const Flag& flag : declared) {
    options.push_back({flag.name, *flag.value_name != '\0' ? required_argument : no_argument});
  }
  options.emplace_back();

  optind = 0;
  for (int index = 0, found = 0;
       (found = getopt_long(argc, argv, ":", &options[0], &index)) >= 0;) {
    if (found == ':') return InvalidArgument(fmt::format("{} needs a value", argv[optind - 1]));
    if (found == '?') return InvalidArgument(fmt::format("unknown flag {}", argv[optind - 1]));
    REVISIT_TRY(SetFlag(declared[index], optarg).Within(std::string("--") + declared[index].name));
  }
  if (optind < argc) return InvalidArgument(fmt::format("unexpected argument '{}'", argv[optind]));
  REVISIT_TRY(ValidateFlags(flags));
  return flags;
}

std::string Usage() {
  Flags defaults;
  std::string usage = "usage: revisit-server --data DIR [FLAG...]\n";
  for (const Flag& flag : DeclareFlags(defaults)) {
    const std::string value =
        std::visit([](auto* field) { return fmt::to_string(*field); }, flag.field);
    const bool shows_default = *flag.value_name != '\0' && !value.empty();
    usage += fmt::format("  --{:<19} {}{}\n", fmt::format("{} {}", flag.name, flag.value_name),
                         flag.help, shows_default ? " [" + value + "]" : "");
  }
  return usage;
}

Result<HostPort> ParseHostPort(const std::string& address) {
  const size_t colon = address.rfind(':');
  if (colon == std::string::npos || colon == 0) {
    return InvalidArgument(fmt::format("must be HOST:PORT, not '{}'", address));
  }
  const Result<int> port = ParseCount(std::string_view(address).substr(colon + 1), 65535);
  if (!port.ok()) return port.status().Within("the port");
  const bool bracketed = address.front() == '[' && address[colon - 1] == ']';
  return HostPort{bracketed ? address.substr(1, colon - 2) : address.substr(0, colon), *port};
}

std::string WithPort(const std::string& address, int port) {
  return address.substr(0, address.rfind(':') + 1) + std::to_string(port);
}

}  // namespace revisit::server
