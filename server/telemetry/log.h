#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "algorithms/model/status.h"

namespace revisit::server {

enum class LogLevel { kDebug, kInfo, kWarning, kError };

struct LogField {
  std::string_view key;
  std::string_view value;
};

// Sends logs to stderr, those of gRPC and protobuf too. Until it is called, nothing is logged.
// Call it before starting threads. Fails on an unknown format or level.
Status StartLogging(const std::string& format, const std::string& level);

// Writes one line. Users' text belongs in the fields, where it is quoted.
void Log(LogLevel level, std::string_view message, std::initializer_list<LogField> fields = {});

}  // namespace revisit::server
