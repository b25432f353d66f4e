#pragma once

#include <filesystem>

#include "storage/database/database.h"

namespace revisit::storage {

// A store's folder holds these two. The version is a file of its own so that it can be read
// without opening RocksDB, which writes as it opens.
inline constexpr char kFormatFile[] = "FORMAT";
inline constexpr char kRocksFolder[] = "rocksdb";

// What the format file holds: that of a store, and that of a folder of incremental backups.
std::string FormatLine();
inline constexpr char kBackupsFormatLine[] = "revisit backups 1\n";

// Fails unless the folder is a store of kFormatVersion. It only reads.
Status CheckFormatVersion(const std::filesystem::path& folder);

// Makes the folder a store of kFormatVersion if it is none yet, and fails if it is of another.
Status EnsureFormatVersion(const std::filesystem::path& folder, rocksdb::Env& env);

}  // namespace revisit::storage
