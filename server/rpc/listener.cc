#include "server/rpc/listener.h"

#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "server/commands/address.h"
#include "server/limits/open_files.h"

namespace revisit::server {
namespace {

void SetOption(int fd, int level, int name, int value) {
  setsockopt(fd, level, name, &value, sizeof(value));
}

// Connections inherit the options. gRPC pings only while a call is open, so it is left to TCP to
// notice an idle robot that has vanished.
Result<int> ListenAt(const sockaddr& address, socklen_t size) {
  constexpr int kIdleBeforeProbesS = 60;
  constexpr int kBetweenProbesS = 10;
  const int fd = socket(address.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (fd < 0) return FailedPrecondition(std::strerror(errno));
  if (address.sa_family == AF_INET6) SetOption(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0);
  if (address.sa_family != AF_UNIX) {
    SetOption(fd, SOL_SOCKET, SO_REUSEADDR, 1);
    SetOption(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    SetOption(fd, IPPROTO_TCP, TCP_KEEPIDLE, kIdleBeforeProbesS);
    SetOption(fd, IPPROTO_TCP, TCP_KEEPINTVL, kBetweenProbesS);
    SetOption(fd, IPPROTO_TCP, TCP_NODELAY, 1);
  }
  if (bind(fd, &address, size) == 0 && listen(fd, SOMAXCONN) == 0) return fd;
  const int error = errno;
  close(fd);
  return error == EADDRINUSE ? AlreadyExists("it is in use")
                             : FailedPrecondition(std::strerror(error));
}

in_port_t& PortOf(sockaddr& address) {
  return address.sa_family == AF_INET6 ? reinterpret_cast<sockaddr_in6&>(address).sin6_port
                                       : reinterpret_cast<sockaddr_in&>(address).sin_port;
}

// Returns false if the connection could not be served.
bool AcceptOne(int listener_fd, const Listener::Take& take) {
  const int fd = accept4(listener_fd, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
  if (fd < 0) {
    if (errno != EMFILE && errno != ENFILE && errno != ENOMEM && errno != ENOBUFS) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));  // It stays in line.
    return false;
  }
  const bool is_spare = IsSpareDescriptor(fd);
  is_spare ? take(listener_fd, fd) : void(close(fd));
  return is_spare;
}

}  // namespace

Result<std::unique_ptr<Listener>> Listener::Open(const std::string& address) {
  std::unique_ptr<Listener> listener(new Listener());
  listener->address_ = address;
  const Status bound = IsUnixSocket(address)
                           ? listener->BindPath(address.substr(address.find(':') + 1))
                           : listener->BindHost(address);
  if (!bound.ok()) return Unavailable("cannot serve gRPC on " + address + ": " + bound.message());
  return listener;
}

Listener::~Listener() {
  thread_.request_stop();
  for (const int fd : sockets_) shutdown(fd, SHUT_RDWR);  // Wakes the thread.
  if (thread_.joinable()) thread_.join();
  for (const int fd : sockets_) close(fd);
  if (!path_.empty()) unlink(path_.c_str());
}

void Listener::Start(Take take, std::function<void()> on_turned_away) {
  thread_ = std::jthread([this, take = std::move(take),
                          on_turned_away = std::move(on_turned_away)](const std::stop_token& stop) {
    std::vector<pollfd> watched;
    for (const int fd : sockets_) watched.push_back({.fd = fd, .events = POLLIN});
    while (!stop.stop_requested()) {
      if (poll(watched.data(), watched.size(), -1) < 0) continue;
      for (const pollfd& one : watched) {
        if (one.revents != 0 && !AcceptOne(one.fd, take)) on_turned_away();
      }
    }
  });
}

Status Listener::BindPath(const std::string& path) {
  sockaddr_un place{.sun_family = AF_UNIX};
  if (path.size() >= sizeof(place.sun_path)) return InvalidArgument("the path is too long");
  path.copy(place.sun_path, path.size());
  // A server that was killed has left its own behind.
  if (std::error_code ignored; std::filesystem::is_socket(path, ignored)) unlink(path.c_str());
  REVISIT_ASSIGN(const int fd, ListenAt(reinterpret_cast<sockaddr&>(place), sizeof(place)));
  sockets_.push_back(fd);
  path_ = path;
  return {};
}

// A name may stand for an address that this machine cannot use, as "localhost" does without IPv6.
Status Listener::BindHost(const std::string& address) {
  REVISIT_ASSIGN(HostPort place, ParseHostPort(address));
  // Either wildcard stands for every address of both families.
  const bool is_any = place.host == "0.0.0.0" || place.host == "::";
  Status failure;
  for (const std::string& host :
       is_any ? std::vector<std::string>{"::", "0.0.0.0"} : std::vector{place.host}) {
    const addrinfo wanted{.ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (const int error = getaddrinfo(host.c_str(), "0", &wanted, &found); error != 0)
      failure = InvalidArgument(gai_strerror(error));
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
    for (addrinfo* one = found; one != nullptr; one = one->ai_next) {
      PortOf(*one->ai_addr) = htons(place.port);
      const Result<int> fd = ListenAt(*one->ai_addr, one->ai_addrlen);
      failure = fd.status();
      if (failure.code() == StatusCode::kAlreadyExists && sockets_.empty()) return failure;
      if (!fd.ok()) continue;
      sockets_.push_back(*fd);
      getsockname(*fd, one->ai_addr, &one->ai_addrlen);
      place.port = ntohs(PortOf(*one->ai_addr));
    }
    if (!sockets_.empty()) break;
  }
  address_ = WithPort(address, place.port);
  return sockets_.empty() ? failure : Status();
}

}  // namespace revisit::server
