#pragma once

#include <chrono>
#include <map>
#include <string>

#include "algorithms/model/status.h"
#include "server/access/tls.h"
#include "server/limits/limits.h"

namespace revisit::server {

inline constexpr int kDefaultBackupsKept = 24;

struct BackupSchedule {
  std::string folder;  // Empty for no backups.
  std::chrono::seconds period{};
  int kept = kDefaultBackupsKept;
};

struct Flags {
  std::string data;
  std::string listen = "127.0.0.1:50051";
  std::string http;
  std::string tokens;
  TlsFiles tls;
  bool insecure = false;
  int workers = 2;
  int threads = 0;
  std::string nats;
  std::string advertise;
  std::string shard;
  std::string shard_map;
  std::map<std::string, std::string> peers;  // Addresses by shard. This one's may be among them.
  std::string peer_ca;
  std::string store_marker;
  BackupSchedule backups;
  Limits limits;
  std::string log_format = "text";
  std::string log_level = "info";
  bool ephemeral = false;
  bool help = false;
  bool version = false;
};

// Fails with kInvalidArgument, naming the flag. It refuses an address beyond loopback unless there
// are tokens and TLS, or --insecure.
Result<Flags> ParseFlags(int argc, char* const* argv);

std::string Usage();

}  // namespace revisit::server
