#pragma once

#include <sys/types.h>

#include <filesystem>
#include <mutex>
#include <string>

#include "algorithms/model/status.h"
#include "client/cli/interrupt_guard.h"

namespace revisit::cli {

// A revisit-server for this process alone, on a Unix socket and a store in a temporary folder.
// Both go when this object does, when the process is interrupted, and even when it is killed.
// Make it on the main thread, before any other thread is started.
class PrivateServer {
 public:
  PrivateServer() = default;
  ~PrivateServer() { Remove(); }

  // Returns at once, so that other work can overlap the server's start.
  Status Launch();

  // Returns the address to connect to.
  Result<std::string> AwaitReady();

 private:
  void Remove();

  std::mutex mutex_;
  std::filesystem::path folder_;
  int folder_fd_ = -1;
  int output_fd_ = -1;
  pid_t pid_ = -1;
  std::string address_;
  InterruptGuard guard_{[this] { Remove(); }};
};

}  // namespace revisit::cli
