#include <rocksdb/env.h>
#include <rocksdb/file_system.h>

#include "storage/jobs/job_attempts.h"
#include "storage/results/change_sets.h"
#include "tests/storage/store_fixture.h"

namespace revisit::storage {
namespace {

using rocksdb::IODebugContext;
using rocksdb::IOOptions;
using rocksdb::IOStatus;

// Bytes reach the real file only when they are synced, so closing the store is a power cut.
class VolatileFile : public rocksdb::FSWritableFileOwnerWrapper {
 public:
  using FSWritableFileOwnerWrapper::FSWritableFileOwnerWrapper;

  IOStatus Append(const rocksdb::Slice& data, const IOOptions&, IODebugContext*) override {
    unsynced_ += data.ToStringView();
    return IOStatus::OK();
  }
  IOStatus Append(const rocksdb::Slice& data, const IOOptions& options,
                  const rocksdb::DataVerificationInfo&, IODebugContext* debug) override {
    return Append(data, options, debug);
  }
  IOStatus Sync(const IOOptions& options, IODebugContext* debug) override {
    return target()->Append(std::exchange(unsynced_, {}), options, debug);
  }
  IOStatus Fsync(const IOOptions& options, IODebugContext* debug) override {
    return Sync(options, debug);
  }

 private:
  std::string unsynced_;
};

class VolatileFileSystem : public rocksdb::FileSystemWrapper {
 public:
  VolatileFileSystem() : FileSystemWrapper(rocksdb::FileSystem::Default()) {}
  const char* Name() const override { return "VolatileFileSystem"; }

  IOStatus NewWritableFile(const std::string& name, const rocksdb::FileOptions& options,
                           std::unique_ptr<rocksdb::FSWritableFile>* file,
                           IODebugContext* debug) override {
    IOStatus status = target()->NewWritableFile(name, options, file, debug);
    if (status.ok()) *file = std::make_unique<VolatileFile>(std::move(*file));
    return status;
  }
};

TEST_F(StoreTest, KeepsEachAcknowledgedWriteThroughAPowerCut) {
  const auto env = rocksdb::NewCompositeEnv(std::make_shared<VolatileFileSystem>());
  const auto cut_power = [&] { Reopen({.folder = folder.path(), .env = env.get()}); };
  cut_power();

  Batch unsynced;  // Shows that the cut does lose what was not synced.
  unsynced.Put(Family::kRecords, "lost", "");
  ASSERT_OK(store->database().Commit(unsynced, Durability::kRebuildable));
  cut_power();
  EXPECT_TRUE(IsMissing(store->database().Get(Family::kRecords, "lost")));

  const SessionRef ref = RefOf(Open("a"));
  cut_power();
  EXPECT_OK(AppendScans(*store, ref, Scans(0, 3)));
  cut_power();
  EXPECT_OK(SealSession(*store, ref, 3));
  cut_power();
  const std::string id = Queue("a", "a")->id();
  cut_power();
  const v1::Job done = *CompleteJob(*store, *ClaimJob(*store, "s", id), OneChange());
  cut_power();
  EXPECT_EQ(ListChanges(*store, "s", done.change_set(), {})->records.size(), 1);
  EXPECT_OK((*OpenScans(*store, GetSession(*store, ref)->session()))->Read(2));
  EXPECT_GT(store->database().Property(Family::kScans, "rocksdb.total-blob-file-size"), 0);

  const v1::Job attempt = *ClaimJob(*store, "s", Queue("a", "a")->id());
  cut_power();
  EXPECT_EQ(RecordCrash(*store, attempt)->state(), v1::JOB_STATE_QUEUED);
  cut_power();
  EXPECT_EQ(GetJob(*store, "s", attempt.id())->crashes(), 1);
  EXPECT_OK(CancelJob(*store, "s", attempt.id()));
  cut_power();
  EXPECT_EQ(GetJob(*store, "s", attempt.id())->job().state(), v1::JOB_STATE_CANCELLED);
  EXPECT_OK(DeleteSession(*store, ref));
  cut_power();
  EXPECT_TRUE(IsMissing(GetSession(*store, ref)));
  store.reset();
}

TEST_F(StoreTest, RefusesAStoreOfAnotherFormat) {
  store.reset();
  folder.Write("FORMAT", "revisit store 2\n");
  EXPECT_THAT(Database::Open({folder.path()}),
              FailsWith(StatusCode::kFailedPrecondition, "revisit store 2"));
  EXPECT_EQ(folder.Read("FORMAT"), "revisit store 2\n");
}

TEST_F(StoreTest, RefusesAStoreThatIsInUse) {
  EXPECT_THAT(Database::Open({folder.path()}), FailsWith(StatusCode::kUnavailable, "LOCK"));
}

}  // namespace
}  // namespace revisit::storage
