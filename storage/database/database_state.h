#pragma once

#include <fmt/format.h>
#include <rocksdb/db.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <mutex>

#include "storage/database/database.h"
#include "storage/database/write_health.h"

namespace revisit::storage {

// RocksDB copes badly with a disk that has no room at all, so writes stop this much earlier.
inline constexpr uint64_t kHeadroomBytes = 20 << 20;

struct Database::State {
  bool ephemeral = false;
  std::unique_ptr<rocksdb::Env> own_env;
  std::unique_ptr<rocksdb::DB> db;
  std::vector<rocksdb::ColumnFamilyHandle*> families;
  std::shared_ptr<WriteHealth> health = std::make_shared<WriteHealth>();

  std::mutex files_mutex;  // Held while files are rewritten or backed up.
  std::atomic<bool> scans_deleted = false;
  std::chrono::steady_clock::time_point next_reclaim_time;

  rocksdb::ColumnFamilyHandle* Handle(Family family) const {
    return families[static_cast<size_t>(family)];
  }

  uint64_t FreeBytes() const {
    uint64_t bytes = 0;
    return db->GetEnv()->GetFreeSpace(db->GetName(), &bytes).ok() ? bytes : UINT64_MAX;
  }

  uint64_t UnflushedBytes() const {
    uint64_t bytes = 0;
    return db->GetAggregatedIntProperty("rocksdb.cur-size-all-mem-tables", &bytes) ? bytes : 0;
  }

  // What can be taken before writes stop.
  uint64_t SpareBytes() const {
    const uint64_t free = FreeBytes();
    return free - std::min(free, UnflushedBytes() + kHeadroomBytes);
  }

  // A write takes room twice: in the log, and in the file that it is flushed to.
  Status CheckRoom(uint64_t write_bytes) const {
    const uint64_t needed = UnflushedBytes() + std::max(2 * write_bytes, kHeadroomBytes);
    const uint64_t free = FreeBytes();
    if (ephemeral || free >= needed) return {};
    return ResourceExhausted(
        fmt::format("{}: {} MiB are free, and {} MiB needed", kDiskFull, free >> 20, needed >> 20));
  }
};

}  // namespace revisit::storage
