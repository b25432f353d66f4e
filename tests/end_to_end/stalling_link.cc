#include "tests/end_to_end/stalling_link.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace revisit {
namespace {

// `attach` is bind or connect.
int UnixSocket(const std::filesystem::path& path, int (*attach)(int, const sockaddr*, socklen_t)) {
  sockaddr_un address{.sun_family = AF_UNIX};
  path.string().copy(address.sun_path, sizeof(address.sun_path) - 1);
  const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (attach(fd, reinterpret_cast<sockaddr*>(&address), sizeof(address)) == 0) return fd;
  throw std::runtime_error("cannot use the socket " + path.string());
}

// Passes on what has come, as far as `allowance` goes, and drops the rest. False on a hang-up.
bool Pass(const pollfd& from, int to, size_t& allowance) {
  if (from.revents == 0) return true;
  std::array<char, 1 << 16> buffer;
  const ssize_t received = read(from.fd, buffer.data(), buffer.size());
  if (received <= 0) return false;
  const size_t passed = std::min<size_t>(received, allowance);
  allowance -= passed;
  return send(to, buffer.data(), passed, MSG_NOSIGNAL) >= 0;
}

void Relay(int client, int server, size_t upstream_bytes) {
  size_t downstream_bytes = SIZE_MAX;
  pollfd ends[] = {{client, POLLIN}, {server, POLLIN}};
  while (poll(ends, 2, -1) > 0 && Pass(ends[0], server, upstream_bytes) &&
         Pass(ends[1], client, downstream_bytes)) {
  }
  close(client);
  close(server);
}

}  // namespace

StallingLink::StallingLink(const std::filesystem::path& entry, const std::filesystem::path& server,
                           size_t bytes)
    : listener_(UnixSocket(entry, bind)) {
  listen(listener_, 1);
  relay_ = std::thread([this, server, bytes] {
    const int client = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC);
    if (client >= 0) Relay(client, UnixSocket(server, connect), bytes);
  });
}

StallingLink::~StallingLink() {
  shutdown(listener_, SHUT_RDWR);
  relay_.join();
  close(listener_);
}

}  // namespace revisit
