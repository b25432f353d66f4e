#pragma once

#include <rocksdb/listener.h>

#include <mutex>

#include "storage/database/rocks_status.h"

namespace revisit::storage {

// The failure that keeps RocksDB from writing, whether a commit met it or a flush in the
// background. Safe to call from many threads.
class WriteHealth : public rocksdb::EventListener {
 public:
  Status Get() const {
    const std::lock_guard lock(mutex_);
    return failure_;
  }

  void Set(const rocksdb::Status& outcome) {
    const std::lock_guard lock(mutex_);
    failure_ = FromRocks(outcome);
  }

  void OnBackgroundError(rocksdb::BackgroundErrorReason reason, rocksdb::Status* error) override {
    // Only the repacking of blobs reads them, and it can wait. Left as it is, the error would stop
    // all writes for good, for the sake of one scan or layer.
    const std::string text = error->ToString();
    if (reason == rocksdb::BackgroundErrorReason::kCompaction && error->IsCorruption() &&
        (text.find("blob") != std::string::npos || text.find("Blob") != std::string::npos)) {
      *error = rocksdb::Status::OK();
    } else {
      Set(*error);
    }
  }

  // RocksDB's own recovery waits for more room than a small disk has. Database::Recover() does it.
  void OnErrorRecoveryBegin(rocksdb::BackgroundErrorReason, rocksdb::Status,
                            bool* auto_recovery) override {
    *auto_recovery = false;
  }

 private:
  mutable std::mutex mutex_;
  Status failure_;
};

}  // namespace revisit::storage
