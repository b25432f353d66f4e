#pragma once

#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "algorithms/pipeline/layer_store.h"

// A layer's records as arrays of plain structs. The structs must have no padding.
namespace revisit {

template <typename Plain>
std::string ToRecord(std::span<const Plain> values) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

template <typename Plain>
Result<std::vector<Plain>> FromRecord(std::string_view bytes) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  if (bytes.size() % sizeof(Plain) != 0) return DataLoss("a layer's record has the wrong size");
  std::vector<Plain> values(bytes.size() / sizeof(Plain));
  if (!bytes.empty()) std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

template <typename Plain>
Result<std::vector<Plain>> ReadRecord(LayerStore& layers, const LayerKey& key,
                                      const std::string& name) {
  REVISIT_ASSIGN(const std::string bytes, layers.Read(key, name));
  return FromRecord<Plain>(bytes);
}

}  // namespace revisit
