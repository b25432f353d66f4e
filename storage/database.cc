#include "storage/database.h"

#include <rocksdb/db.h>

#include <atomic>

#include "storage/format_version.h"
#include "storage/tuning.h"

namespace revisit::storage {
namespace {

Status FromRocks(const rocksdb::Status& status) {
  if (status.ok()) return {};
  const std::string message = "the store failed: " + status.ToString();
  if (status.IsNotFound()) return NotFound("the store has no such record");
  if (status.IsNoSpace()) return ResourceExhausted(message);
  if (status.IsCorruption()) return DataLoss(message);
  return status.IsIOError() ? Unavailable(message) : Internal(message);
}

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

}  // namespace

struct Database::State {
  bool ephemeral = false;
  std::unique_ptr<rocksdb::Env> own_env;
  std::unique_ptr<rocksdb::DB> db;
  std::vector<rocksdb::ColumnFamilyHandle*> families;
  std::atomic<bool> writable = true;

  rocksdb::ColumnFamilyHandle* Handle(Family family) const {
    return families[static_cast<size_t>(family)];
  }
};

Result<std::unique_ptr<Database>> Database::Open(const DatabaseOptions& options) {
  auto state = std::make_unique<State>();
  state->ephemeral = options.ephemeral;
  rocksdb::DBOptions db_options = TunedOptions(options.ephemeral);
  if (options.env != nullptr) db_options.env = options.env;
  if (options.ephemeral) {
    state->own_env = NewUnsyncedEnv();
    db_options.env = state->own_env.get();
  }
  REVISIT_TRY(EnsureFormatVersion(options.folder, *db_options.env));

  rocksdb::DB* db = nullptr;
  REVISIT_TRY(FromRocks(rocksdb::DB::Open(db_options, options.folder / kRocksFolder,
                                          TunedFamilies(options.ephemeral), &state->families, &db))
                  .Within("cannot open " + options.folder.string()));
  state->db.reset(db);
  return std::unique_ptr<Database>(new Database(std::move(state)));
}

Database::Database(std::unique_ptr<State> state) : state_(std::move(state)) {}

Database::~Database() {
  for (auto* family : state_->families) state_->db->DestroyColumnFamilyHandle(family);
}

Status Database::Commit(const Batch& batch, Durability durability) {
  constexpr size_t kEditOverheadBytes = 32;
  size_t bytes = 0;
  for (const auto& edit : batch.edits()) {
    bytes += edit.key.size() + edit.value.size() + kEditOverheadBytes;
  }
  rocksdb::WriteBatch edits(bytes);
  for (const auto& edit : batch.edits()) {
    REVISIT_TRY(FromRocks(AddEdit(edit, state_->Handle(edit.family), edits)));
  }
  rocksdb::WriteOptions options;
  options.disableWAL = state_->ephemeral;
  options.sync = !state_->ephemeral && durability == Durability::kSynced;
  const rocksdb::Status written = state_->db->Write(options, &edits);
  state_->writable = written.ok();
  return FromRocks(written);
}

Result<std::string> Database::Get(Family family, std::string_view key) const {
  std::string value;
  REVISIT_TRY(FromRocks(state_->db->Get({}, state_->Handle(family), key, &value)));
  return value;
}

Status Database::Walk(Family family, std::string_view prefix, std::string_view after,
                      const Visitor& visitor) const {
  const std::string end = PrefixEnd(prefix);
  const rocksdb::Slice bound(end);
  rocksdb::ReadOptions options;
  options.iterate_upper_bound = &bound;
  const std::unique_ptr<rocksdb::Iterator> at(
      state_->db->NewIterator(options, state_->Handle(family)));
  for (at->Seek(std::max(prefix, after)); at->Valid(); at->Next()) {
    if (at->key() == after) continue;
    REVISIT_ASSIGN(const bool more, visitor(at->key().ToStringView(), at->value().ToStringView()));
    if (!more) break;
  }
  return FromRocks(at->status());
}

uint64_t Database::Property(Family family, const std::string& name) const {
  uint64_t value = 0;
  return state_->db->GetIntProperty(state_->Handle(family), name, &value) ? value : 0;
}

bool Database::writable() const { return state_->writable; }

}  // namespace revisit::storage
