#pragma once

#include <rocksdb/listener.h>

#include <mutex>

#include "storage/rocks_status.h"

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

  void OnBackgroundError(rocksdb::BackgroundErrorReason, rocksdb::Status* error) override {
    Set(*error);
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
