#include "server/commands/address.h"

#include <arpa/inet.h>

#include "server/commands/flag_table.h"

namespace revisit::server {

Result<HostPort> ParseHostPort(const std::string& address) {
  const size_t colon = address.rfind(':');
  if (colon == std::string::npos || colon == 0) {
    return InvalidArgument("must be HOST:PORT, not '" + address + "'");
  }
  const Result<int> port = ParseCount(std::string_view(address).substr(colon + 1), 65535);
  if (!port.ok()) return port.status().Within("the port");
  const bool bracketed = address.front() == '[' && address[colon - 1] == ']';
  return HostPort{bracketed ? address.substr(1, colon - 2) : address.substr(0, colon), *port};
}

std::string WithPort(const std::string& address, int port) {
  return address.substr(0, address.rfind(':') + 1) + std::to_string(port);
}

bool IsLocal(const std::string& address) {
  if (IsUnixSocket(address)) return true;
  const Result<HostPort> place = ParseHostPort(address);
  if (!place.ok()) return false;
  const char* const host = place->host.c_str();
  if (in_addr v4{}; inet_pton(AF_INET, host, &v4) == 1) return ntohl(v4.s_addr) >> 24 == 127;
  if (in6_addr v6{}; inet_pton(AF_INET6, host, &v6) == 1) return IN6_IS_ADDR_LOOPBACK(&v6);
  return place->host == "localhost";
}

}  // namespace revisit::server
