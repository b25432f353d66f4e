#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "algorithms/model/status.h"

namespace revisit::formats {

// A file that may be larger than memory, read a piece at a time. Safe to read from many threads.
class ByteSource {
 public:
  static Result<ByteSource> Open(const std::filesystem::path& path);
  static ByteSource OfBytes(std::string bytes);

  uint64_t size() const { return size_; }
  bool Holds(uint64_t offset, uint64_t size) const {
    return offset <= size_ && size <= size_ - offset;
  }

  // Fails with kOutOfRange, before it allocates, if the file ends too soon.
  Result<std::string> Read(uint64_t offset, uint64_t size) const;

 private:
  uint64_t size_ = 0;
  std::function<Status(uint64_t offset, std::string& bytes)> fill_;
};

}  // namespace revisit::formats
