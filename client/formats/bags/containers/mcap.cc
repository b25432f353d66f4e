// MCAP. A record is an opcode, a 64-bit length, and its content.
#include <zlib.h>

#include <map>

#include "client/formats/bags/byte_reader.h"
#include "client/formats/bags/containers/chunked_bag.h"
#include "client/formats/bags/containers/decompress.h"

namespace revisit::formats {
namespace {

constexpr std::string_view kMcapMagic = "\x89MCAP0\r\n";
constexpr uint8_t kMcapFooter = 2, kMcapSchema = 3, kMcapChannel = 4, kMcapMessage = 5,
                  kMcapChunk = 6, kMcapDataEnd = 15;
constexpr uint64_t kMcapPrefixBytes = 9;

class Mcap : public ChunkedBag {
 public:
  using ChunkedBag::ChunkedBag;

  Status Walk(const MessageVisitor& visit) override {
    compression_ = "none";
    for (uint64_t offset = kMcapMagic.size();;) {
      REVISIT_ASSIGN(const std::string prefix, file().Read(offset, kMcapPrefixBytes));
      const auto kind = Load<uint8_t>(prefix.data());
      if (kind == kMcapDataEnd || kind == kMcapFooter) return {};
      const auto size = Load<uint64_t>(&prefix[1]);
      if (!file().Holds(offset + kMcapPrefixBytes, size))
        return Status(StatusCode::kOutOfRange, "it is cut short");
      if (kind == kMcapChunk) {
        REVISIT_ASSIGN(const Chunk chunk, ReadChunk(offset));
        if (!chunk.compression.empty()) compression_ = chunk.compression;
        REVISIT_TRY(WalkRecords(chunk, visit));
      } else if (kind >= kMcapSchema && kind <= kMcapMessage) {
        Chunk lone{.place = {.offset = offset}};
        REVISIT_ASSIGN(lone.records, file().Read(offset, kMcapPrefixBytes + size));
        REVISIT_TRY(WalkRecords(lone, visit));
      }
      offset += kMcapPrefixBytes + size;
    }
  }

 private:
  Result<Chunk> ReadChunk(uint64_t offset) const override {
    REVISIT_ASSIGN(const std::string length, file().Read(offset + 1, 8));
    REVISIT_ASSIGN(const std::string content,
                   file().Read(offset + kMcapPrefixBytes, Load<uint64_t>(length.data())));
    ByteReader fields(content);
    fields.Take(16);  // The first and last times.
    const auto plain_size = fields.Read<uint64_t>();
    const auto checksum = fields.Read<uint32_t>();
    Chunk chunk{.compression = std::string(fields.TakeSized())};
    const std::string_view packed = fields.TakeSized<uint64_t>();
    if (!fields.ok()) return InvalidArgument("a chunk claims more than it holds");
    if (chunk.compression.empty()) {
      chunk.records = packed;
      chunk.place.offset = offset + kMcapPrefixBytes + fields.offset() - packed.size();
    } else {
      chunk.place.chunk = offset;
      REVISIT_ASSIGN(chunk.records, Decompress(chunk.compression, packed, plain_size));
    }
    if (checksum != 0 &&
        checksum != crc32_z(0, reinterpret_cast<const Bytef*>(chunk.records.data()),
                            chunk.records.size())) {
      return InvalidArgument("a chunk fails its checksum. Copy it again, or run mcap recover");
    }
    return chunk;
  }

  Status WalkRecords(const Chunk& chunk, const MessageVisitor& visit) {
    for (ByteReader records(chunk.records); records.left() > 0;) {
      const auto kind = records.Read<uint8_t>();
      ByteReader fields(records.TakeSized<uint64_t>());
      if (kind == kMcapSchema) {
        const auto id = fields.Read<uint16_t>();
        types_[id] = fields.TakeSized();
      }
      if (kind == kMcapChannel) AddChannel(fields);
      if (kind == kMcapMessage) REVISIT_TRY(VisitMessage(chunk, fields, visit));
      if (!records.ok() || !fields.ok())
        return InvalidArgument("a record claims more than it holds");
    }
    return {};
  }

  void AddChannel(ByteReader& fields) {
    Channel& channel = channels_[fields.Read<uint16_t>()];
    channel.type = types_[fields.Read<uint16_t>()];
    channel.topic = fields.TakeSized();
    const std::string_view encoding = fields.TakeSized();
    if (encoding == "cdr") channel.serialization = Serialization::kCdr;
    if (encoding == "ros1") channel.serialization = Serialization::kRos1;
  }

  Status VisitMessage(const Chunk& chunk, ByteReader& fields, const MessageVisitor& visit) const {
    constexpr uint64_t kLatestNs = uint64_t{1} << 62;
    const auto channel = channels_.find(fields.Read<uint16_t>());
    fields.Take(4);  // The sequence number.
    const auto received_ns = static_cast<int64_t>(std::min(fields.Read<uint64_t>(), kLatestNs));
    fields.Take(8);  // The time of publishing.
    if (!fields.ok() || channel == channels_.end())
      return InvalidArgument("a message has no topic");
    const std::string_view bytes = fields.Take(fields.left());
    return visit({channel->second, received_ns, bytes, chunk.PlaceOf(bytes)});
  }

  std::map<uint16_t, std::string> types_;
  std::map<uint16_t, Channel> channels_;
};

}  // namespace

Result<std::unique_ptr<BagFile>> OpenMcap(ByteSource file) {
  const Result<std::string> magic = file.Read(0, kMcapMagic.size());
  if (!magic.ok() || *magic != kMcapMagic) return InvalidArgument("it is no MCAP file");
  return std::unique_ptr<BagFile>(std::make_unique<Mcap>(std::move(file)));
}

}  // namespace revisit::formats
