// ROS 1's bag format 2.0. A record is a header of "name=value" fields, and then data.
#include <map>

#include "client/formats/bags/byte_reader.h"
#include "client/formats/bags/containers/chunked_bag.h"
#include "client/formats/bags/containers/decompress.h"

namespace revisit::formats {
namespace {

constexpr std::string_view kRos1Magic = "#ROSBAG V2.0\n";
constexpr uint8_t kRos1Message = 2, kRos1BagHeader = 3, kRos1Index = 4, kRos1Chunk = 5,
                  kRos1Connection = 7;
constexpr uint64_t kRos1IndexEntryBytes = 12;

std::string_view FieldText(std::string_view header, std::string_view name) {
  for (ByteReader fields(header); fields.left() > 0;) {
    const std::string_view field = fields.TakeSized();
    if (field.starts_with(name) && field.substr(name.size()).starts_with('='))
      return field.substr(name.size() + 1);
  }
  return {};
}

template <typename Number>
Number FieldNumber(std::string_view header, std::string_view name) {
  return ByteReader(FieldText(header, name)).Read<Number>();
}

class Ros1Bag : public ChunkedBag {
 public:
  using ChunkedBag::ChunkedBag;

  Status Walk(const MessageVisitor& visit) override {
    uint64_t index_offset = 0;  // Stays 0 if the recorder never closed the bag.
    for (uint64_t offset = kRos1Magic.size(); index_offset == 0 || offset < index_offset;) {
      REVISIT_ASSIGN(Record record, ReadRecord(offset));
      const auto kind = FieldNumber<uint8_t>(record.header, "op");
      if (kind == kRos1BagHeader) index_offset = FieldNumber<uint64_t>(record.header, "index_pos");
      // Early recorders gave these records a wrong length.
      if (kind == kRos1Index)
        record.data_size = kRos1IndexEntryBytes * FieldNumber<uint32_t>(record.header, "count");
      if (kind == kRos1Chunk) {
        REVISIT_ASSIGN(const Chunk chunk, ReadChunk(offset));
        compression_ = chunk.compression;
        REVISIT_TRY(WalkChunk(chunk, visit));
      }
      offset = record.data_offset + record.data_size;
    }
    return {};
  }

 private:
  struct Record {
    std::string header;
    uint64_t data_offset;
    uint64_t data_size;
  };

  Result<Record> ReadRecord(uint64_t offset) const {
    REVISIT_ASSIGN(const std::string length, file().Read(offset, 4));
    const uint64_t header_size = Load<uint32_t>(length.data());
    REVISIT_ASSIGN(const std::string more, file().Read(offset + 4, header_size + 4));
    return Record{more.substr(0, header_size), offset + header_size + 8,
                  Load<uint32_t>(&more[header_size])};
  }

  Result<Chunk> ReadChunk(uint64_t offset) const override {
    REVISIT_ASSIGN(const Record record, ReadRecord(offset));
    if (record.data_size == 0)
      return Status(StatusCode::kOutOfRange, "its last chunk is unfinished");
    Chunk chunk{.compression = std::string(FieldText(record.header, "compression"))};
    REVISIT_ASSIGN(chunk.records, file().Read(record.data_offset, record.data_size));
    if (chunk.compression == "none") {
      chunk.place.offset = record.data_offset;
      return chunk;
    }
    chunk.place.chunk = offset;
    REVISIT_ASSIGN(chunk.records, Decompress(chunk.compression, chunk.records,
                                             FieldNumber<uint32_t>(record.header, "size")));
    return chunk;
  }

  Status WalkChunk(const Chunk& chunk, const MessageVisitor& visit) {
    for (ByteReader records(chunk.records); records.left() > 0;) {
      const std::string_view header = records.TakeSized();
      const std::string_view data = records.TakeSized();
      if (!records.ok()) return InvalidArgument("a record claims more than its chunk holds");
      const auto kind = FieldNumber<uint8_t>(header, "op");
      const auto id = FieldNumber<uint32_t>(header, "conn");
      if (kind == kRos1Connection) {
        channels_[id] = {std::string(FieldText(header, "topic")),
                         std::string(FieldText(data, "type")), Serialization::kRos1};
      }
      if (kind != kRos1Message) continue;
      if (!channels_.contains(id))
        return InvalidArgument("a message has no topic. Run rosbag reindex");
      ByteReader time(FieldText(header, "time"));
      const int64_t seconds = time.Read<uint32_t>();
      REVISIT_TRY(visit({channels_[id], seconds * 1'000'000'000 + time.Read<uint32_t>(), data,
                         chunk.PlaceOf(data)}));
    }
    return {};
  }

  std::map<uint32_t, Channel> channels_;
};

}  // namespace

Result<std::unique_ptr<BagFile>> OpenRos1Bag(ByteSource file) {
  const Result<std::string> magic = file.Read(0, kRos1Magic.size());
  if (!magic.ok() || *magic != kRos1Magic)
    return InvalidArgument("it is no ROS 1 bag of format 2.0");
  return std::unique_ptr<BagFile>(std::make_unique<Ros1Bag>(std::move(file)));
}

}  // namespace revisit::formats
