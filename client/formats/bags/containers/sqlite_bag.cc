// ROS 2's SQLite storage. A message's place is its row's id.
#include <fmt/format.h>
#include <sqlite3.h>

#include <map>

#include "client/formats/bags/containers/bag_file.h"

namespace revisit::formats {
namespace {

using Statement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

std::string_view ColumnBytes(sqlite3_stmt* row, int column) {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(row, column));
  return {bytes, static_cast<size_t>(sqlite3_column_bytes(row, column))};
}

// As immutable, SQLite leaves no lock files beside a bag. One that still has its log needs them.
std::string ReadOnlyUri(const std::filesystem::path& path) {
  std::string uri = "file:";
  for (const char byte : path.lexically_normal().string())
    uri += fmt::format("%{:02X}", static_cast<uint8_t>(byte));
  std::error_code error;
  return std::filesystem::exists(path.string() + "-wal", error) ? uri : uri + "?immutable=1";
}

class SqliteBag : public BagFile {
 public:
  Status Open(const std::filesystem::path& path) {
    sqlite3* opened = nullptr;
    const int code =
        sqlite3_open_v2(ReadOnlyUri(path).c_str(), &opened,
                        SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_FULLMUTEX, nullptr);
    database_.reset(opened);
    if (code != SQLITE_OK) return Failure(code);
    return ForEachRow(
        "SELECT id, name, type, serialization_format FROM topics", [&](sqlite3_stmt* row) {
          channels_[sqlite3_column_int64(row, 0)] = {
              std::string(ColumnBytes(row, 1)), std::string(ColumnBytes(row, 2)),
              ColumnBytes(row, 3) == "cdr" ? Serialization::kCdr : Serialization::kOther};
          return Status();
        });
  }

  Status Walk(const MessageVisitor& visit) override {
    return ForEachRow("SELECT id, topic_id, timestamp, data FROM messages", [&](sqlite3_stmt* row) {
      constexpr int64_t kLatestRowNs = int64_t{1} << 62;
      const auto channel = channels_.find(sqlite3_column_int64(row, 1));
      if (channel == channels_.end()) return InvalidArgument("a message has no topic");
      const MessagePlace place{.offset = static_cast<uint64_t>(sqlite3_column_int64(row, 0))};
      return visit({channel->second,
                    std::clamp<int64_t>(sqlite3_column_int64(row, 2), 0, kLatestRowNs),
                    ColumnBytes(row, 3), place});
    });
  }

  Result<std::string> Read(const MessagePlace& place) const override {
    std::string bytes;
    REVISIT_TRY(ForEachRow(
        fmt::format("SELECT data FROM messages WHERE id = {}", static_cast<int64_t>(place.offset)),
        [&](sqlite3_stmt* row) {
          bytes = ColumnBytes(row, 0);
          return Status();
        }));
    return bytes;
  }

 private:
  static Status Failure(int code) {
    return InvalidArgument(
        fmt::format("it is cut short, or is no ROS 2 bag (SQLite says: {}). Copy it again",
                    sqlite3_errstr(code)));
  }

  Status ForEachRow(const std::string& query,
                    const std::function<Status(sqlite3_stmt*)>& visit) const {
    sqlite3_stmt* prepared = nullptr;
    int code = sqlite3_prepare_v2(database_.get(), query.c_str(), -1, &prepared, nullptr);
    const Statement statement(prepared, sqlite3_finalize);
    if (code != SQLITE_OK) return Failure(code);
    while ((code = sqlite3_step(prepared)) == SQLITE_ROW) REVISIT_TRY(visit(prepared));
    return code == SQLITE_DONE ? Status() : Failure(code);
  }

  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> database_{nullptr, sqlite3_close};
  std::map<int64_t, Channel> channels_;
};

}  // namespace

Result<std::unique_ptr<BagFile>> OpenSqliteBag(const std::filesystem::path& path) {
  auto bag = std::make_unique<SqliteBag>();
  REVISIT_TRY(bag->Open(path));
  return std::unique_ptr<BagFile>(std::move(bag));
}

}  // namespace revisit::formats
