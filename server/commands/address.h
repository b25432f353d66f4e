#pragma once

#include <string>

#include "algorithms/model/status.h"

// The addresses that the server listens on: HOST:PORT, or unix:PATH.
namespace revisit::server {

struct HostPort {
  std::string host;  // Without the brackets of an IPv6 address.
  int port = 0;
};

Result<HostPort> ParseHostPort(const std::string& address);

// The same address with another port.
std::string WithPort(const std::string& address, int port);

inline bool IsUnixSocket(const std::string& address) { return address.starts_with("unix:"); }

// Whether only this machine can reach it. Of the names of hosts, only "localhost" counts.
bool IsLocal(const std::string& address);

}  // namespace revisit::server
