#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>

#include "client/sdk/client.h"

namespace revisit::bench {

// The real server, with tokens, on loopback. It is killed with this object.
class ServedStore {
 public:
  // All its files are in `home`, which a later server can take over.
  ServedStore(const std::filesystem::path& home, bool tls);
  ~ServedStore();
  ServedStore(const ServedStore&) = delete;
  ServedStore& operator=(const ServedStore&) = delete;

  // With a connection and a new token of its own.
  sdk::Client NewClient(const std::string& name, const std::string& role) const;

  double PeakMemoryMb() const;

 private:
  std::filesystem::path home_;
  bool tls_;
  FILE* output_ = nullptr;
  pid_t pid_ = 0;
  std::string address_;
};

}  // namespace revisit::bench
