#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <stop_token>
#include <string>
#include <string_view>

#include "algorithms/model/status.h"
#include "storage/database/batch.h"

namespace rocksdb {
class DB;
class Env;
}  // namespace rocksdb

namespace revisit::storage {

inline constexpr int kFormatVersion = 1;

// How the message of a failure for want of room begins.
inline constexpr char kDiskFull[] = "the server's disk is full";

enum class Opening {
  kNormal,    // Makes the store if need be, and refuses one whose log is damaged.
  kReadOnly,  // Changes nothing on disk. A server may have the store open meanwhile.
  kSalvage,   // Gives up the writes that come after damage in the log.
};

struct DatabaseOptions {
  std::filesystem::path folder;
  bool ephemeral = false;       // Never syncs, so it cannot be opened a second time.
  rocksdb::Env* env = nullptr;  // For tests that inject faults.
  Opening opening = Opening::kNormal;
  std::function<void(std::string_view)> on_warning;  // For RocksDB's. Called from any thread.
};

enum class Durability {
  kSynced,      // Survives a power cut once committed.
  kRebuildable  // A power cut may undo it, though never in part.
};

// RocksDB behind a small interface. Safe to call from many threads.
class Database {
 public:
  // Fails with kFailedPrecondition, touching nothing, if the store is of another format.
  static Result<std::unique_ptr<Database>> Open(const DatabaseOptions& options);
  ~Database();

  // Fails with kResourceExhausted if the disk is nearly full, unless the batch is one that deletes.
  Status Commit(const Batch& batch, Durability durability = Durability::kSynced);

  // Fails with kNotFound if there is no such key.
  Result<std::string> Get(Family family, std::string_view key) const;

  // Visits, in order, the keys that start with `prefix` and are greater than `after`, until the
  // visitor returns false or fails. It sees them as they were when the call began.
  using Visitor = std::function<Result<bool>(std::string_view key, std::string_view value)>;
  Status Walk(Family family, std::string_view prefix, std::string_view after,
              const Visitor& visitor) const;

  // Walks several ranges, one after the other, all as they were when the call began.
  struct Range {
    Family family;
    std::string prefix;
    Visitor visitor;
  };
  Status WalkTogether(const std::vector<Range>& ranges) const;

  // Gives back the disk space of deleted values, in steps that each fit in the room that is spare.
  // Call it now and then, from one thread. It may take long, and ends early if it is stopped.
  Status Reclaim(const std::stop_token& stop);

  // Runs `work` on RocksDB itself, and keeps Reclaim() from rewriting files meanwhile.
  Status WithFilesAtRest(const std::function<Status(rocksdb::DB&)>& work);

  // One of RocksDB's integer properties, such as "rocksdb.total-blob-file-size".
  uint64_t Property(Family family, const std::string& name) const;

  // Of the disk, for this user.
  uint64_t FreeBytes() const;

  // Fails with the cause while commits would.
  Status Health() const;

  // Call it now and then. It takes up writing again after a failure.
  void Recover();

  // Moves what only the log holds into tables and blob files, where each value has its own
  // checksum.
  Status Flush();

 private:
  struct State;
  class Reclaimer;
  explicit Database(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace revisit::storage
