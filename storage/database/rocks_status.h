#pragma once

#include <rocksdb/status.h>

#include "algorithms/model/status.h"
#include "storage/database/database.h"

namespace revisit::storage {

inline Status FromRocks(const rocksdb::Status& status) {
  if (status.ok()) return {};
  if (status.IsNotFound()) return NotFound("the store has no such record");
  if (status.IsNoSpace())
    return ResourceExhausted(std::string(kDiskFull) + ": " + status.ToString());
  if (status.IsCorruption() || status.IsPathNotFound()) {
    return DataLoss("the store is damaged: " + status.ToString());
  }
  const std::string message = "the store failed: " + status.ToString();
  return status.IsIOError() ? Unavailable(message) : Internal(message);
}

}  // namespace revisit::storage
