#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace revisit::server {

// How much of something each holder has at present. Safe to call from many threads, and must
// outlive its shares.
class Shares {
 public:
  using Share = std::shared_ptr<void>;  // Given back when it is destroyed.

  // Null if the holder would then have more than `most`.
  Share Take(const std::string& holder, int64_t amount, int64_t most);

  int64_t total() const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, int64_t> held_;
  int64_t total_ = 0;
};

}  // namespace revisit::server
