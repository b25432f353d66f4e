#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "server/access/caller.h"

namespace revisit::server {

// Tells who holds a token. It follows the file of tokens, so an edit holds from the next call on.
// Safe to call from many threads.
class Authenticator {
 public:
  // With an empty path there are no tokens, and everyone is an admin.
  explicit Authenticator(std::filesystem::path file) : file_(std::move(file)) {}

  // `authorization` is the header of that name, as in "Bearer TOKEN". Fails with kUnauthenticated,
  // or with kUnavailable for everyone while the file cannot be read.
  Result<Caller> Authenticate(std::string_view authorization);

 private:
  Status RefreshLocked();

  const std::filesystem::path file_;
  std::mutex mutex_;
  std::optional<std::string> revision_;  // Of the file, when it was last read.
  Status read_;
  std::map<std::string, Caller> callers_;  // By their tokens' hashes.
};

}  // namespace revisit::server
