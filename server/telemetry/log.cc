#include "server/telemetry/log.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "algorithms/model/text.h"
#include "server/access/token.h"

namespace revisit::server {
namespace {

// Never destroyed, since gRPC's threads may log while the process exits.
spdlog::logger* logger = nullptr;
bool as_json = false;

// A JSON string, which serves the text format too.
std::string LogString(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : Printable(text)) {
    if (byte == '"' || byte == '\\') quoted += '\\';
    quoted += byte;
  }
  return quoted + '"';
}

void LogFromGrpc(gpr_log_func_args* entry) {
  Log(entry->severity == GPR_LOG_SEVERITY_ERROR ? LogLevel::kWarning : LogLevel::kDebug, "gRPC",
      {{"detail", entry->message}});
}

void LogFromProtobuf(google::protobuf::LogLevel, const char*, int, const std::string& message) {
  Log(LogLevel::kWarning, "protobuf", {{"detail", message}});
}

}  // namespace

Status StartLogging(const std::string& format, const std::string& level) {
  if (format != "text" && format != "json") return InvalidArgument("--log-format: text or json");
  const spdlog::level::level_enum threshold = spdlog::level::from_str(level);
  if (threshold == spdlog::level::off && level != "off") {
    return InvalidArgument("--log-level: debug, info, warning, error or off");
  }
  as_json = format == "json";
  logger = new spdlog::logger("revisit", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_level(threshold);
  logger->set_pattern(as_json ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})"
                              : "%Y-%m-%dT%H:%M:%S.%eZ %-7l %v",
                      spdlog::pattern_time_type::utc);
  gpr_set_log_function(LogFromGrpc);
  google::protobuf::SetLogHandler(LogFromProtobuf);
  return {};
}

void Log(LogLevel level, std::string_view message, std::initializer_list<LogField> fields) {
  constexpr spdlog::level::level_enum kSpdlogLevels[] = {spdlog::level::debug, spdlog::level::info,
                                                         spdlog::level::warn, spdlog::level::err};
  const auto severity = kSpdlogLevels[static_cast<size_t>(level)];
  if (logger == nullptr || !logger->should_log(severity)) return;
  std::string line = as_json ? "\"message\":" + LogString(message) : Printable(message);
  for (const auto& [key, value] : fields) {
    line +=
        (as_json ? "," + LogString(key) + ":" : " " + std::string(key) + "=") + LogString(value);
  }
  // We never log one, but a user may put a token where a name belongs, and gRPC's traces quote
  // headers.
  logger->log(severity, spdlog::string_view_t(WithoutTokens(std::move(line))));
}

}  // namespace revisit::server
