#include "storage/database/database.h"

#include "storage/database/database_state.h"
#include "storage/database/format_version.h"
#include "storage/database/tuning.h"

namespace revisit::storage {
namespace {

// The least key above all that start with `prefix`, which must not be all 0xFF.
std::string PrefixEnd(std::string_view prefix) {
  std::string end(prefix.substr(0, prefix.find_last_not_of('\xff') + 1));
  end.back() = static_cast<char>(end.back() + 1);
  return end;
}

rocksdb::Status AddEdit(const Batch::Edit& edit, rocksdb::ColumnFamilyHandle* family,
                        rocksdb::WriteBatch& batch) {
  if (edit.action == Batch::Action::kPut) return batch.Put(family, edit.key, edit.value);
  if (edit.action == Batch::Action::kDelete) return batch.Delete(family, edit.key);
  return batch.DeleteRange(family, edit.key, PrefixEnd(edit.key));
}

Status WalkRange(rocksdb::DB& db, rocksdb::ReadOptions options, rocksdb::ColumnFamilyHandle* family,
                 std::string_view prefix, std::string_view after,
                 const Database::Visitor& visitor) {
  const std::string end = PrefixEnd(prefix);
  const rocksdb::Slice bound(end);
  options.iterate_upper_bound = &bound;
  const std::unique_ptr<rocksdb::Iterator> at(db.NewIterator(options, family));
  for (at->Seek(std::max(prefix, after)); at->Valid(); at->Next()) {
    if (at->key() == after) continue;
    REVISIT_ASSIGN(const bool more, visitor(at->key().ToStringView(), at->value().ToStringView()));
    if (!more) break;
  }
  return FromRocks(at->status());
}

bool Deletes(const Batch& batch) {
  return std::ranges::any_of(
      batch.edits(), [](const Batch::Edit& edit) { return edit.action != Batch::Action::kPut; });
}

bool DeletesScans(const Batch& batch) {
  return std::ranges::any_of(batch.edits(), [](const Batch::Edit& edit) {
    return edit.action != Batch::Action::kPut && edit.family == Family::kScans;
  });
}

Status OpenFailure(const rocksdb::Status& opened, const DatabaseOptions& options) {
  Status failure = FromRocks(opened).Within("cannot open " + options.folder.string());
  if (failure.code() != StatusCode::kDataLoss || options.opening == Opening::kSalvage)
    return failure;
  return DataLoss(failure.message() + "; restore a backup, or try `revisit-server check --repair`");
}

}  // namespace

Result<std::unique_ptr<Database>> Database::Open(const DatabaseOptions& options) {
  auto state = std::make_unique<State>();
  state->ephemeral = options.ephemeral;
  rocksdb::DBOptions db_options = TunedOptions(options.ephemeral);
  if (options.env != nullptr) db_options.env = options.env;
  if (options.ephemeral) {
    state->own_env = NewUnsyncedEnv();
    db_options.env = state->own_env.get();
  }
  db_options.info_log = NewLogger(options.on_warning);
  db_options.listeners.push_back(state->health);
  if (options.opening == Opening::kSalvage) {
    db_options.wal_recovery_mode = rocksdb::WALRecoveryMode::kPointInTimeRecovery;
  }
  REVISIT_TRY(options.opening == Opening::kNormal
                  ? EnsureFormatVersion(options.folder, *db_options.env)
                  : CheckFormatVersion(options.folder));

  rocksdb::DB* db = nullptr;
  const std::string path = options.folder / kRocksFolder;
  const auto families = TunedFamilies(options.ephemeral);
  const rocksdb::Status opened =
      options.opening == Opening::kReadOnly
          ? rocksdb::DB::OpenForReadOnly(db_options, path, families, &state->families, &db)
          : rocksdb::DB::Open(db_options, path, families, &state->families, &db);
  if (!opened.ok()) return OpenFailure(opened, options);
  state->db.reset(db);
  return std::unique_ptr<Database>(new Database(std::move(state)));
}

Database::Database(std::unique_ptr<State> state) : state_(std::move(state)) {
  // An earlier process may have stopped before it gave the room back.
  state_->scans_deleted = Property(Family::kScans, "rocksdb.num-blob-files") > 0;
}

Database::~Database() {
  for (auto* family : state_->families) state_->db->DestroyColumnFamilyHandle(family);
}

Status Database::Commit(const Batch& batch, Durability durability) {
  constexpr size_t kEditOverheadBytes = 32;
  size_t bytes = 0;
  for (const auto& edit : batch.edits()) {
    bytes += edit.key.size() + edit.value.size() + kEditOverheadBytes;
  }
  // Deleting a session or ending a job must work on a full disk. The headroom is there for it.
  if (!Deletes(batch) || bytes > kHeadroomBytes / 16) REVISIT_TRY(state_->CheckRoom(bytes));
  rocksdb::WriteBatch edits(bytes);
  for (const auto& edit : batch.edits()) {
    REVISIT_TRY(FromRocks(AddEdit(edit, state_->Handle(edit.family), edits)));
  }
  if (batch.on_copied) batch.on_copied();
  rocksdb::WriteOptions options;
  options.disableWAL = state_->ephemeral;
  options.sync = !state_->ephemeral && durability == Durability::kSynced;
  const rocksdb::Status written = state_->db->Write(options, &edits);
  if (!written.ok()) state_->health->Set(written);
  if (DeletesScans(batch)) state_->scans_deleted = true;
  // RocksDB's copy of a huge value would otherwise stay in memory until the next write. The log has
  // it already, and WriteHealth hears of a flush that fails.
  if (written.ok() && !state_->ephemeral && bytes > kBlobFileBytes) static_cast<void>(Flush());
  return FromRocks(written);
}

Result<std::string> Database::Get(Family family, std::string_view key) const {
  std::string value;
  REVISIT_TRY(FromRocks(state_->db->Get({}, state_->Handle(family), key, &value)));
  return value;
}

Status Database::Walk(Family family, std::string_view prefix, std::string_view after,
                      const Visitor& visitor) const {
  return WalkRange(*state_->db, {}, state_->Handle(family), prefix, after, visitor);
}

Status Database::WalkTogether(const std::vector<Range>& ranges) const {
  rocksdb::ManagedSnapshot moment(state_->db.get());
  rocksdb::ReadOptions options;
  options.snapshot = moment.snapshot();
  options.fill_cache = false;
  for (const auto& [family, prefix, visitor] : ranges)
    REVISIT_TRY(WalkRange(*state_->db, options, state_->Handle(family), prefix, "", visitor));
  return {};
}

Status Database::WithFilesAtRest(const std::function<Status(rocksdb::DB&)>& work) {
  const std::lock_guard lock(state_->files_mutex);
  return work(*state_->db);
}

uint64_t Database::Property(Family family, const std::string& name) const {
  uint64_t value = 0;
  return state_->db->GetIntProperty(state_->Handle(family), name, &value) ? value : 0;
}

uint64_t Database::FreeBytes() const { return state_->FreeBytes(); }

Status Database::Health() const {
  REVISIT_TRY(state_->CheckRoom(0));
  return state_->health->Get();
}

void Database::Recover() {
  if (state_->CheckRoom(0).ok() && !state_->health->Get().ok())
    state_->health->Set(state_->db->Resume());
}

Status Database::Flush() { return FromRocks(state_->db->Flush({}, state_->families)); }

}  // namespace revisit::storage
