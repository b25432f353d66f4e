#pragma once

#include <deque>
#include <mutex>

#include "client/formats/bags/containers/bag_file.h"

namespace revisit::formats {

// What ROS 1 bags and MCAP share: records in chunks, each compressed by itself.
class ChunkedBag : public BagFile {
 public:
  explicit ChunkedBag(ByteSource file) : file_(std::move(file)) {}

  Result<std::string> Read(const MessagePlace& place) const final;

 protected:
  struct Chunk {
    std::string compression;
    std::string records;
    MessagePlace place;  // Of the records.

    // The place of some bytes within `records`.
    MessagePlace PlaceOf(std::string_view part) const {
      return {place.chunk, place.offset + (part.data() - records.data()), part.size()};
    }
  };

  // Unpacks the chunk whose record starts here.
  virtual Result<Chunk> ReadChunk(uint64_t offset) const = 0;

  const ByteSource& file() const { return file_; }

 private:
  ByteSource file_;
  mutable std::mutex mutex_;
  mutable std::deque<Chunk> recent_;  // Neighbouring scans share their chunks.
};

}  // namespace revisit::formats
