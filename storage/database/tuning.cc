#include "storage/database/tuning.h"

#include <rocksdb/file_checksum.h>
#include <rocksdb/file_system.h>

namespace revisit::storage {
namespace {

constexpr size_t kMiB = 1 << 20;

using rocksdb::IODebugContext;
using rocksdb::IOOptions;
using rocksdb::IOStatus;

class UnsyncedFile : public rocksdb::FSWritableFileOwnerWrapper {
 public:
  using FSWritableFileOwnerWrapper::FSWritableFileOwnerWrapper;
  IOStatus Sync(const IOOptions&, IODebugContext*) override { return IOStatus::OK(); }
  IOStatus Fsync(const IOOptions&, IODebugContext*) override { return IOStatus::OK(); }
};

class UnsyncedDirectory : public rocksdb::FSDirectory {
 public:
  IOStatus Fsync(const IOOptions&, IODebugContext*) override { return IOStatus::OK(); }
  IOStatus Close(const IOOptions&, IODebugContext*) override { return IOStatus::OK(); }
};

class UnsyncedFileSystem : public rocksdb::FileSystemWrapper {
 public:
  UnsyncedFileSystem() : FileSystemWrapper(rocksdb::FileSystem::Default()) {}
  const char* Name() const override { return "UnsyncedFileSystem"; }

  IOStatus NewWritableFile(const std::string& name, const rocksdb::FileOptions& options,
                           std::unique_ptr<rocksdb::FSWritableFile>* file,
                           IODebugContext* debug) override {
    IOStatus status = target()->NewWritableFile(name, options, file, debug);
    if (status.ok()) *file = std::make_unique<UnsyncedFile>(std::move(*file));
    return status;
  }

  IOStatus NewDirectory(const std::string&, const IOOptions&,
                        std::unique_ptr<rocksdb::FSDirectory>* directory,
                        IODebugContext*) override {
    *directory = std::make_unique<UnsyncedDirectory>();
    return IOStatus::OK();
  }
};

class WarningLogger : public rocksdb::Logger {
 public:
  explicit WarningLogger(std::function<void(std::string_view)> on_warning)
      : Logger(rocksdb::WARN_LEVEL), on_warning_(std::move(on_warning)) {}

  using Logger::Logv;
  void LogHeader(const char*, va_list) override {}
  void Logv(const char* format, va_list values) override {
    // Every backup makes RocksDB warn that it has paused the deletion of files twice over.
    if (std::string_view(format).find("File Deletions") != std::string_view::npos) return;
    char line[1000];
    if (on_warning_ && std::vsnprintf(line, sizeof(line), format, values) > 0) on_warning_(line);
  }

 private:
  const std::function<void(std::string_view)> on_warning_;
};

// Large values go to blob files, which compaction does not rewrite. They are compressed already,
// or are floats that hardly would be.
rocksdb::ColumnFamilyOptions BlobFamily(bool ephemeral) {
  rocksdb::ColumnFamilyOptions options;
  options.enable_blob_files = true;
  options.min_blob_size = 1024;
  options.blob_compression_type = rocksdb::kNoCompression;
  options.blob_file_size = kBlobFileBytes;
  // A throw-away store of modest size never needs to reach the disk.
  options.write_buffer_size = (ephemeral ? 3 : 1) * kBlobFileBytes;
  return options;
}

}  // namespace

rocksdb::DBOptions TunedOptions(bool ephemeral) {
  rocksdb::DBOptions options;
  options.create_if_missing = true;
  options.create_missing_column_families = true;
  // The few records would otherwise keep logs alive whose scans are in blob files long since. That
  // takes room on the disk, and time to recover.
  options.max_total_wal_size = kBlobFileBytes + 16 * kMiB;
  options.max_open_files = 512;
  options.error_if_exists = ephemeral;
  options.avoid_flush_during_shutdown = ephemeral;
  options.allow_fallocate = false;  // It would make the disk seem fuller than it is.
  // The default takes damage in the log for its end, and drops what follows without a word.
  options.wal_recovery_mode = rocksdb::WALRecoveryMode::kTolerateCorruptedTailRecords;
  options.max_write_batch_group_size_bytes = 16 * kMiB;  // One sync covers many robots' scans.
  // A backup then knows the files that it has already, without reading them.
  options.file_checksum_gen_factory = rocksdb::GetFileChecksumGenCrc32cFactory();
  return options;
}

std::vector<rocksdb::ColumnFamilyDescriptor> TunedFamilies(bool ephemeral) {
  return {{rocksdb::kDefaultColumnFamilyName, {}},
          {"scans", BlobFamily(ephemeral)},
          {"derived", BlobFamily(ephemeral)}};
}

std::shared_ptr<rocksdb::Logger> NewLogger(std::function<void(std::string_view)> on_warning) {
  return std::make_shared<WarningLogger>(std::move(on_warning));
}

std::unique_ptr<rocksdb::Env> NewUnsyncedEnv() {
  return rocksdb::NewCompositeEnv(std::make_shared<UnsyncedFileSystem>());
}

}  // namespace revisit::storage
