#include "tests/support/bags/bag_writers.h"

#include <bzlib.h>
#include <fmt/format.h>
#include <lz4frame.h>
#include <sqlite3.h>
#include <zlib.h>
#include <zstd.h>

#include <map>

namespace revisit::bags {
namespace {

constexpr size_t kMessagesPerChunk = 5;

template <typename Number>
std::string Le(size_t value) {
  const auto number = static_cast<Number>(value);
  return {reinterpret_cast<const char*>(&number), sizeof number};
}

template <typename Length = uint32_t>
std::string Sized(const std::string& bytes) {
  return Le<Length>(bytes.size()) + bytes;
}

std::string Ros1Record(char kind, const std::string& fields, const std::string& data) {
  return Sized(Sized(std::string("op=") + kind) + fields) + Sized(data);
}

std::string McapRecord(char kind, const std::string& content) {
  return kind + Sized<uint64_t>(content);
}

std::string Ros2Type(std::string type) { return type.insert(type.find('/'), "/msg"); }

// write(message, its topic's number, whether the topic is new) gives a message's records.
template <typename Writer>
std::vector<std::string> InChunks(const std::vector<Message>& messages, Writer write) {
  std::map<std::string, size_t> ids;
  std::vector<std::string> chunks((messages.size() + kMessagesPerChunk - 1) / kMessagesPerChunk);
  for (size_t i = 0; i < messages.size(); ++i) {
    const auto [id, is_new] = ids.try_emplace(messages[i].topic, ids.size() + 1);
    chunks[i / kMessagesPerChunk] += write(messages[i], id->second, is_new);
  }
  return chunks;
}

}  // namespace

std::string Compress(const std::string& compression, const std::string& bytes) {
  std::string packed(2 * bytes.size() + 1000, '\0');
  if (compression == "zstd")
    return packed.substr(
        0, ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 1));
  if (compression == "lz4")
    return packed.substr(
        0, LZ4F_compressFrame(packed.data(), packed.size(), bytes.data(), bytes.size(), nullptr));
  if (compression != "bz2") return bytes;
  auto size = static_cast<unsigned>(packed.size());
  BZ2_bzBuffToBuffCompress(packed.data(), &size, std::string(bytes).data(), bytes.size(), 1, 0, 0);
  return packed.substr(0, size);
}

std::string Ros1BagBytes(const std::vector<Message>& messages, const std::string& compression) {
  const auto write = [](const Message& message, size_t id, bool is_new) {
    const std::string connection = Sized("conn=" + Le<uint32_t>(id));
    const std::string time = Le<uint32_t>(message.time_ns / 1'000'000'000) +
                             Le<uint32_t>(message.time_ns % 1'000'000'000);
    return (is_new ? Ros1Record(7, connection + Sized("topic=" + message.topic),
                                Sized("type=" + message.type))
                   : "") +
           Ros1Record(2, connection + Sized("time=" + time), message.bytes);
  };
  std::string body;
  for (const std::string& chunk : InChunks(messages, write)) {
    body += Ros1Record(
        5, Sized("compression=" + compression) + Sized("size=" + Le<uint32_t>(chunk.size())),
        Compress(compression, chunk));
  }
  const auto start = [](size_t end) {
    return "#ROSBAG V2.0\n" + Ros1Record(3, Sized("index_pos=" + Le<uint64_t>(end)), "    ");
  };
  return start(start(0).size() + body.size()) + body;
}

std::string McapBytes(const std::vector<Message>& messages, const std::string& compression) {
  const auto write = [](const Message& message, size_t id, bool is_new) {
    const std::string number = Le<uint16_t>(id), time = Le<uint64_t>(message.time_ns);
    const std::string schema =
        McapRecord(3, number + Sized(Ros2Type(message.type)) + Sized("ros2msg") + Sized(""));
    const std::string channel =
        McapRecord(4, number + number + Sized(message.topic) + Sized("cdr") + Sized(""));
    return (is_new ? schema + channel : "") +
           McapRecord(5, number + Le<uint32_t>(0) + time + time + message.bytes);
  };
  const std::string magic = "\x89MCAP0\r\n";
  std::string bytes = magic + McapRecord(1, Sized("ros2") + Sized("test"));
  for (const std::string& chunk : InChunks(messages, write)) {
    const size_t checksum = crc32_z(0, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size());
    bytes += compression == "unchunked"
                 ? chunk
                 : McapRecord(6, std::string(16, '\0') + Le<uint64_t>(chunk.size()) +
                                     Le<uint32_t>(checksum) + Sized(compression) +
                                     Sized<uint64_t>(Compress(compression, chunk)));
  }
  return bytes + McapRecord(15, Le<uint32_t>(0)) + McapRecord(2, std::string(20, '\0')) + magic;
}

void WriteSqliteBag(const std::vector<Message>& messages, const std::string& compression,
                    const std::filesystem::path& path) {
  const auto write = [&](const Message& message, size_t id, bool is_new) {
    const std::string bytes = Compress(compression, message.bytes);
    const std::vector<uint8_t> blob(bytes.begin(), bytes.end());
    return (is_new ? fmt::format("INSERT INTO topics VALUES ({}, '{}', '{}', 'cdr');", id,
                                 message.topic, Ros2Type(message.type))
                   : "") +
           fmt::format("INSERT INTO messages VALUES (NULL, {}, {}, x'{:02x}');", id,
                       message.time_ns, fmt::join(blob, ""));
  };
  const std::string script = fmt::format(
      "BEGIN; CREATE TABLE topics(id INTEGER PRIMARY KEY, name, type, serialization_format);"
      "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id, timestamp, data); {} COMMIT;",
      fmt::join(InChunks(messages, write), ""));
  sqlite3* database = nullptr;
  sqlite3_open(path.c_str(), &database);
  sqlite3_exec(database, script.c_str(), nullptr, nullptr, nullptr);
  sqlite3_close(database);
}

}  // namespace revisit::bags
