#pragma once

#include <string_view>

#include "client/formats/points/scalar.h"

namespace revisit::formats {

// Takes values from the front of some bytes. Once they run out, all reads give zero or nothing,
// so that a parser need check ok() only at its end.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes, std::endian order = std::endian::little)
      : bytes_(bytes), order_(order) {}

  bool ok() const { return ok_; }
  size_t offset() const { return offset_; }
  size_t left() const { return bytes_.size() - offset_; }

  std::string_view Take(size_t size) {
    ok_ &= size <= left();
    if (!ok_) offset_ = bytes_.size();
    if (!ok_) return {};
    offset_ += size;
    return bytes_.substr(offset_ - size, size);
  }

  template <typename Number>
  Number Read() {
    const std::string_view bytes = Take(sizeof(Number));
    return ok_ ? Load<Number>(bytes.data(), order_) : Number{};
  }

  // Bytes that follow their own length.
  template <typename Length = uint32_t>
  std::string_view TakeSized() {
    return Take(Read<Length>());
  }

 private:
  std::string_view bytes_;
  std::endian order_;
  size_t offset_ = 0;
  bool ok_ = true;
};

}  // namespace revisit::formats
