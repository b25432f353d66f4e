#include "client/formats/bags/message_reader.h"

namespace revisit::formats {

MessageReader::MessageReader(std::string_view bytes, Serialization serialization)
    : bytes_(bytes), is_ros1_(serialization == Serialization::kRos1) {
  constexpr uint8_t kFirstXcdr2Kind = 6;
  if (is_ros1_) return;
  const std::string_view preamble = bytes_.Take(4);
  if (!bytes_.ok()) return;
  const auto kind = static_cast<uint8_t>(preamble[1]);
  bytes_ = ByteReader(bytes.substr(4), kind % 2 == 1 ? std::endian::little : std::endian::big);
  widest_alignment_ = kind >= kFirstXcdr2Kind ? 4 : 8;
}

size_t MessageReader::Count(size_t least_element_bytes) {
  const size_t count = Read<uint32_t>();
  if (count * least_element_bytes <= bytes_.left()) return count;
  bytes_.Take(SIZE_MAX);
  return 0;
}

std::string_view MessageReader::Text() {
  const std::string_view text = Bytes();
  return text.substr(0, text.find('\0'));
}

std::string MessageReader::Frame() {
  const std::string_view name = Text();
  return std::string(name.substr(name.starts_with('/') ? 1 : 0));
}

Stamp MessageReader::Header() {
  if (is_ros1_) Read<uint32_t>();  // The sequence number.
  const int64_t seconds = Read<uint32_t>();
  const int64_t time_ns = seconds * 1'000'000'000 + Read<uint32_t>();
  return {time_ns, Frame()};
}

}  // namespace revisit::formats
