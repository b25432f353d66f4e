#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "client/formats/bags/containers/byte_source.h"

namespace revisit::formats {

// Unpacks "zstd", "lz4" or "bz2". Memory grows with what comes out, whatever a header claims, and
// more than `most_bytes` is a failure.
Result<std::string> Decompress(std::string_view compression, std::string_view packed,
                               uint64_t most_bytes);

// The same for a whole file, which `take` is given piece by piece.
Status DecompressFile(std::string_view compression, const ByteSource& file,
                      const std::function<Status(std::string_view)>& take);

inline bool StartsAsZstd(std::string_view bytes) { return bytes.starts_with("\x28\xB5\x2F\xFD"); }

}  // namespace revisit::formats
