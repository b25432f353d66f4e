#pragma once

#include <bit>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

// Points and colours travel as their bytes in memory.
namespace revisit::proto {

static_assert(std::endian::native == std::endian::little);

template <typename Item>
std::string_view PackedBytes(std::span<const Item> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

// Appends the whole items in `bytes`.
template <typename Item>
void AppendPacked(std::string_view bytes, std::vector<Item>& items) {
  const size_t first = items.size();
  const size_t count = bytes.size() / sizeof(Item);
  if (count == 0) return;
  items.resize(first + count);
  std::memcpy(static_cast<void*>(&items[first]), bytes.data(), count * sizeof(Item));
}

}  // namespace revisit::proto
