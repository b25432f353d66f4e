#pragma once

#include <filesystem>
#include <memory>
#include <stop_token>
#include <vector>

#include "storage/database/database.h"
#include "storage/database/files.h"

namespace rocksdb {
class BackupEngine;
class BackupEngineReadOnlyBase;
}  // namespace rocksdb

namespace revisit::storage {

struct Backup {
  uint32_t id = 0;
  int64_t time_s = 0;       // Since the Unix epoch.
  uint64_t size_bytes = 0;  // Of the store that it makes. Backups share most of that.
};

// A folder of incremental backups of one store, kept by RocksDB's backup engine. A backup that was
// cut short is not among them. For one thread.
class Backups {
 public:
  enum class Use { kRead, kAdd };

  static bool AreIn(const std::filesystem::path& folder);

  // Makes a new or empty folder one for backups. Returns the time of its latest, or 0 if it has
  // none.
  static Result<int64_t> LatestTimeS(const std::filesystem::path& folder);

  // For kAdd the folder may be new or empty, and must not be in use: that is kUnavailable. For
  // kRead it is left as it is, and the call waits for whoever is adding to it.
  static Result<Backups> Open(const std::filesystem::path& folder, Use use);

  // Oldest first.
  std::vector<Backup> List() const;

  // Copies the files that no earlier backup has, and then deletes all but the latest `kept`
  // backups. The backup holds all that was acknowledged before the call.
  Result<Backup> Add(Database& database, int kept, const std::stop_token& stop = {});

  // Likewise for a store that another process may be serving. That is only read.
  Result<Backup> Add(const std::filesystem::path& store, int kept);

  // Reads all its files against their checksums.
  Status Verify(uint32_t id) const;

  // Makes a store of one in a new or empty folder. One that was cut short cannot be opened.
  Status Extract(uint32_t id, const std::filesystem::path& target) const;

 private:
  explicit Backups(File folder) : folder_(std::move(folder)) {}

  File folder_;  // Locked while it is open.
  std::shared_ptr<rocksdb::BackupEngineReadOnlyBase> reader_;
  rocksdb::BackupEngine* writer_ = nullptr;  // For kAdd: the same engine.
};

}  // namespace revisit::storage
