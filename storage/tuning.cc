#include "storage/tuning.h"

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

// Large values go to blob files, which compaction does not rewrite. They are compressed already,
// or are floats that hardly would be.
rocksdb::ColumnFamilyOptions BlobFamily(bool ephemeral) {
  rocksdb::ColumnFamilyOptions options;
  options.enable_blob_files = true;
  options.min_blob_size = 1024;
  options.blob_compression_type = rocksdb::kNoCompression;
  // A throw-away store of modest size never needs to reach the disk.
  options.write_buffer_size = (ephemeral ? 192 : 64) * kMiB;
  return options;
}

}  // namespace

rocksdb::DBOptions TunedOptions(bool ephemeral) {
  rocksdb::DBOptions options;
  options.create_if_missing = true;
  options.create_missing_column_families = true;
  options.max_total_wal_size = 256 * kMiB;  // Bounds the time to recover.
  options.max_open_files = 512;
  options.keep_log_file_num = 4;
  options.max_log_file_size = 16 * kMiB;
  options.error_if_exists = ephemeral;
  options.avoid_flush_during_shutdown = ephemeral;
  options.allow_fallocate = !ephemeral;
  if (ephemeral) options.info_log_level = rocksdb::ERROR_LEVEL;
  return options;
}

std::vector<rocksdb::ColumnFamilyDescriptor> TunedFamilies(bool ephemeral) {
  // Layers get replaced, so their files are worth repacking. Scans never are.
  rocksdb::ColumnFamilyOptions derived = BlobFamily(ephemeral);
  derived.enable_blob_garbage_collection = true;
  return {{rocksdb::kDefaultColumnFamilyName, {}},
          {"scans", BlobFamily(ephemeral)},
          {"derived", derived}};
}

std::unique_ptr<rocksdb::Env> NewUnsyncedEnv() {
  return rocksdb::NewCompositeEnv(std::make_shared<UnsyncedFileSystem>());
}

}  // namespace revisit::storage
