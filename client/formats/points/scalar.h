#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>

// Numbers in binary files. The caller checks that the bytes are there.
namespace revisit::formats {

static_assert(std::endian::native == std::endian::little);

template <typename Number>
Number Load(const char* bytes, std::endian order = std::endian::little) {
  char ordered[sizeof(Number)];
  std::memcpy(ordered, bytes, sizeof(Number));
  if (order == std::endian::big) std::ranges::reverse(ordered);
  return std::bit_cast<Number>(ordered);
}

template <typename Number>
void AppendLittleEndian(Number value, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof(Number));
}

// A type that is known only at run time.
struct ScalarType {
  enum Kind { kSigned, kUnsigned, kFloat };
  Kind kind = kFloat;
  size_t size = 4;  // In bytes: 1, 2, 4 or 8, and for a float 4 or 8.

  double Read(const char* bytes, std::endian order = std::endian::little) const {
    if (kind == kFloat) return size == 4 ? Load<float>(bytes, order) : Load<double>(bytes, order);
    if (size == 1) return ReadInteger<int8_t>(bytes, order);
    if (size == 2) return ReadInteger<int16_t>(bytes, order);
    return size == 4 ? ReadInteger<int32_t>(bytes, order) : ReadInteger<int64_t>(bytes, order);
  }

 private:
  template <typename Signed>
  double ReadInteger(const char* bytes, std::endian order) const {
    return kind == kSigned ? static_cast<double>(Load<Signed>(bytes, order))
                           : static_cast<double>(Load<std::make_unsigned_t<Signed>>(bytes, order));
  }
};

}  // namespace revisit::formats
