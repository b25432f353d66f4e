#include "client/formats/bags/containers/chunked_bag.h"

#include <algorithm>

namespace revisit::formats {

Result<std::string> ChunkedBag::Read(const MessagePlace& place) const {
  constexpr size_t kRecentChunks = 4;
  if (place.chunk == 0) return file_.Read(place.offset, place.size);
  const auto take = [&](const Chunk& chunk) -> Result<std::string> {
    if (place.offset + place.size > chunk.records.size())
      return InvalidArgument("it changed while it was read");
    return chunk.records.substr(place.offset, place.size);
  };
  {
    const std::scoped_lock lock(mutex_);
    for (const Chunk& chunk : recent_) {
      if (chunk.place.chunk == place.chunk) return take(chunk);
    }
  }
  REVISIT_ASSIGN(Chunk chunk, ReadChunk(place.chunk));
  const std::scoped_lock lock(mutex_);
  if (recent_.size() == kRecentChunks) recent_.pop_front();
  return take(recent_.emplace_back(std::move(chunk)));
}

}  // namespace revisit::formats
