#pragma once

#include <string>

#include "algorithms/model/status.h"

namespace revisit::server {

struct Flags {
  std::string data;
  std::string listen = "127.0.0.1:50051";
  std::string http;
  int workers = 2;
  int threads = 0;
  std::string log_format = "text";
  std::string log_level = "info";
  bool ephemeral = false;
  bool help = false;
  bool version = false;
};

// Fails with kInvalidArgument, naming the flag.
Result<Flags> ParseFlags(int argc, char* const* argv);

std::string Usage();

struct HostPort {
  std::string host;  // Without the brackets of an IPv6 address.
  int port = 0;
};

Result<HostPort> ParseHostPort(const std::string& address);

// The same address with another port.
std::string WithPort(const std::string& address, int port);

inline bool IsUnixSocket(const std::string& address) { return address.starts_with("unix:"); }

}  // namespace revisit::server
