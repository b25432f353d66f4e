#pragma once

#include <rocksdb/db.h>

#include <functional>
#include <memory>
#include <vector>

// How RocksDB is set up. None of it is part of the format, apart from the families' names.
namespace revisit::storage {

// About the size of a blob file, and so the least room in which space can be reclaimed.
inline constexpr size_t kBlobFileBytes = 64 << 20;

rocksdb::DBOptions TunedOptions(bool ephemeral);

// In the order of Family.
std::vector<rocksdb::ColumnFamilyDescriptor> TunedFamilies(bool ephemeral);

// Hands on warnings and errors, if there is anyone to take them. It stands in for RocksDB's LOG
// file, whose writer aborts the process on a full disk, since Debian builds it with assertions.
std::shared_ptr<rocksdb::Logger> NewLogger(std::function<void(std::string_view)> on_warning);

// The machine's file system, except that syncing does nothing.
std::unique_ptr<rocksdb::Env> NewUnsyncedEnv();

}  // namespace revisit::storage
