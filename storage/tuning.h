#pragma once

#include <rocksdb/db.h>

#include <memory>
#include <vector>

// How RocksDB is set up. None of it is part of the format, apart from the families' names.
namespace revisit::storage {

rocksdb::DBOptions TunedOptions(bool ephemeral);

// In the order of Family.
std::vector<rocksdb::ColumnFamilyDescriptor> TunedFamilies(bool ephemeral);

// The machine's file system, except that syncing does nothing.
std::unique_ptr<rocksdb::Env> NewUnsyncedEnv();

}  // namespace revisit::storage
