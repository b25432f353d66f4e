#pragma once

#include <filesystem>
#include <thread>

namespace revisit {

// Relays one connection between two Unix sockets, but passes only so many bytes to the server. It
// holds an upload at a known point. When either side hangs up, so does the link.
class StallingLink {
 public:
  StallingLink(const std::filesystem::path& entry, const std::filesystem::path& server,
               size_t bytes);
  ~StallingLink();

 private:
  int listener_;
  std::thread relay_;
};

}  // namespace revisit
