#pragma once

#include <string>
#include <string_view>

#include "algorithms/model/status.h"

namespace revisit {

// Compresses an array of items of `item_bytes` each. The first bytes of all items go first, then
// the second ones, and so on, since like bytes compress far better together.
std::string CompressItems(std::string_view items, size_t item_bytes);

// Fails with kDataLoss if the bytes are damaged or hold more than `max_bytes`.
Result<std::string> DecompressItems(std::string_view compressed, size_t item_bytes,
                                    size_t max_bytes);

}  // namespace revisit
