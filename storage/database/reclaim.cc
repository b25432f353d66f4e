// A blob file goes by itself only once all in it is dead, and it holds whatever was uploaded at one
// time, to any site. So the living values must be copied out. RocksDB can do that only for the
// oldest files, and writes the copies in the order of their keys, which sorts the sites apart.
#include "storage/database/database_state.h"

namespace revisit::storage {
namespace {

constexpr uint64_t kMostCopiedPerFreedByte = 10;
constexpr uint64_t kMostStepBytes = uint64_t{4} << 30;

using BlobFiles = std::vector<rocksdb::BlobMetaData>;  // Oldest first.

uint64_t LiveBytes(const rocksdb::BlobMetaData& file) {
  return file.total_blob_bytes - file.garbage_blob_bytes;
}

// The longest run of the oldest files that frees enough to pay for copying it.
size_t CountWorthRewriting(const BlobFiles& files) {
  size_t count = 0;
  uint64_t live_bytes = 0;
  uint64_t dead_bytes = 0;
  for (size_t index = 0; index < files.size(); ++index) {
    live_bytes += LiveBytes(files[index]);
    dead_bytes += files[index].garbage_blob_bytes;
    if (files[index].garbage_blob_bytes > 0 && live_bytes <= kMostCopiedPerFreedByte * dead_bytes)
      count = index + 1;
  }
  return count;
}

// A step leaves half of the spare room to uploads, unless one file alone needs more.
size_t CountForOneStep(const BlobFiles& files, uint64_t spare_bytes) {
  const size_t most = CountWorthRewriting(files);
  uint64_t bytes = 0;
  for (size_t count = 0; count < most; ++count) {
    bytes += LiveBytes(files[count]);
    if (bytes > (count == 0 ? spare_bytes : std::min(spare_bytes / 2, kMostStepBytes)))
      return count;
  }
  return most;
}

}  // namespace

class Database::Reclaimer {
 public:
  Reclaimer(State& state, const std::stop_token& stop)
      : state_(state), on_stop_(stop, [this] { stopped_ = true; }) {}

  // Compaction is what finds out that values are dead. It rewrites only the tables of keys.
  Status FindDead() {
    const std::lock_guard lock(state_.files_mutex);
    // The log holds the deleted values too, until every family has been flushed.
    REVISIT_TRY(FromRocks(state_.db->Flush({}, state_.families)));
    REVISIT_TRY(Compact(Family::kScans, 0));
    return Compact(Family::kDerived, 0);
  }

  Status RewriteFiles(Family family) {
    std::optional<uint64_t> last_oldest;
    while (!stopped_) {
      const std::lock_guard lock(state_.files_mutex);
      const BlobFiles files = FilesOf(family);
      const size_t count = CountForOneStep(files, state_.SpareBytes());
      if (count == 0 || last_oldest == files.front().blob_file_number) break;
      last_oldest = files.front().blob_file_number;
      REVISIT_TRY(Compact(family, 0));  // With all keys on one level, the next is a single pass.
      const double share = (static_cast<double>(count) + 0.5) / static_cast<double>(files.size());
      if (FilesOf(family).size() == files.size()) {
        REVISIT_TRY(Compact(family, std::min(share, 1.0)));
      } else {
        last_oldest.reset();
      }
    }
    return {};
  }

 private:
  BlobFiles FilesOf(Family family) const {
    rocksdb::ColumnFamilyMetaData facts;
    state_.db->GetColumnFamilyMetaData(state_.Handle(family), &facts);
    std::ranges::sort(facts.blob_files, {}, &rocksdb::BlobMetaData::blob_file_number);
    return std::move(facts.blob_files);
  }

  // It also empties that share of the blob files, the oldest first.
  Status Compact(Family family, double share_of_files) {
    rocksdb::CompactRangeOptions options;
    options.exclusive_manual_compaction = false;
    options.bottommost_level_compaction = rocksdb::BottommostLevelCompaction::kForceOptimized;
    options.canceled = &stopped_;
    if (share_of_files > 0) {
      options.blob_garbage_collection_policy = rocksdb::BlobGarbageCollectionPolicy::kForce;
      options.blob_garbage_collection_age_cutoff = share_of_files;
    }
    const rocksdb::Status done =
        state_.db->CompactRange(options, state_.Handle(family), nullptr, nullptr);
    return stopped_ ? Status() : FromRocks(done);
  }

  State& state_;
  std::atomic<bool> stopped_ = false;
  std::stop_callback<std::function<void()>> on_stop_;
};

Status Database::Reclaim(const std::stop_token& stop) {
  using Clock = std::chrono::steady_clock;
  constexpr int kRestPerWork = 10;
  constexpr Clock::duration kLongestRest = std::chrono::minutes(10);
  State& state = *state_;
  const Clock::time_point start = Clock::now();
  const bool is_due = start >= state.next_reclaim_time || (state.scans_deleted && !Health().ok());
  if (!is_due || !state.health->Get().ok() || FreeBytes() <= state.UnflushedBytes()) return {};

  Reclaimer reclaimer(state, stop);
  Status done;
  // What an export under way can still see is not dead yet.
  const bool is_exporting = Property(Family::kRecords, "rocksdb.num-snapshots") > 0;
  if (state.scans_deleted.exchange(false)) {
    done = reclaimer.FindDead();
    if (is_exporting || !done.ok()) state.scans_deleted = true;
  }
  for (const Family family : {Family::kScans, Family::kDerived}) {
    const Status rewritten = reclaimer.RewriteFiles(family);
    if (done.ok()) done = rewritten;
  }
  const Clock::duration rest = kRestPerWork * (Clock::now() - start);
  state.next_reclaim_time =
      Clock::now() + (done.ok() ? std::min(rest, kLongestRest) : kLongestRest);
  return done;
}

}  // namespace revisit::storage
