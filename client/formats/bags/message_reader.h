#pragma once

#include <array>
#include <string>

#include "client/formats/bags/byte_reader.h"
#include "client/formats/bags/containers/bag_file.h"

namespace revisit::formats {

// A std_msgs/Header.
struct Stamp {
  int64_t time_ns = 0;
  std::string frame;
};

// Takes a message's fields in turn, from ROS 1's serialization or from CDR. See ByteReader.
class MessageReader {
 public:
  MessageReader(std::string_view bytes, Serialization serialization);

  Status status() const {
    return bytes_.ok() ? Status() : InvalidArgument("a message claims more than it holds");
  }

  template <typename Number>
  Number Read() {
    const size_t alignment = std::min(sizeof(Number), widest_alignment_);
    bytes_.Take((alignment - bytes_.offset() % alignment) % alignment);
    return bytes_.Read<Number>();
  }

  template <size_t kSize>
  std::array<double, kSize> Doubles() {
    std::array<double, kSize> values{};
    for (double& value : values) value = Read<double>();
    return values;
  }

  // The length of a sequence. It is 0, and a failure, if that many elements cannot follow.
  size_t Count(size_t least_element_bytes);

  std::string_view Bytes() { return bytes_.Take(Read<uint32_t>()); }
  std::string_view Text();
  std::string Frame();  // Without the leading slash that older tools wrote.
  Stamp Header();

 private:
  ByteReader bytes_;
  bool is_ros1_;
  size_t widest_alignment_ = 1;
};

}  // namespace revisit::formats
