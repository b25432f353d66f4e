#pragma once

#include <functional>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "algorithms/model/status.h"

namespace revisit::server {

// Accepts connections for gRPC, whose own listener stops for good the first time that it finds no
// file descriptor.
class Listener {
 public:
  // Gets a non-blocking socket, and owns it from then on.
  using Take = std::function<void(int listener_fd, int fd)>;

  // `address` is HOST:PORT or unix:PATH. Port 0 takes any free one.
  static Result<std::unique_ptr<Listener>> Open(const std::string& address);
  ~Listener();

  // Calls either function for each connection, on a thread of its own. One for which there is no
  // spare descriptor is closed.
  void Start(Take take, std::function<void()> on_turned_away);

  // With the port that was chosen.
  const std::string& address() const { return address_; }

 private:
  Listener() = default;
  Status BindPath(const std::string& path);
  Status BindHost(const std::string& address);

  std::vector<int> sockets_;  // One for each address of the host.
  std::string address_;
  std::string path_;  // Of a Unix socket, once it is this object's to delete.
  std::jthread thread_;
};

}  // namespace revisit::server
