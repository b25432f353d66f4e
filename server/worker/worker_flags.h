#pragma once

#include <optional>
#include <string>

#include "proto/channel.h"

namespace revisit::server {

struct WorkerFlags {
  std::string nats;
  std::string server;
  std::string token;
  std::optional<proto::TlsOptions> tls;
  bool insecure = false;
  std::string name;
  std::string http;
  int threads = 0;
  std::string log_format = "text";
  std::string log_level = "info";
  bool help = false;
  bool version = false;
};

// Reads the token too, from its file or from REVISIT_TOKEN. Fails with kInvalidArgument, naming the
// flag.
Result<WorkerFlags> ParseWorkerFlags(int argc, char* const* argv);

std::string WorkerUsage();

}  // namespace revisit::server
