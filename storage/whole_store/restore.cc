#include "storage/whole_store/restore.h"

#include <algorithm>

#include "proto/timestamps.h"
#include "revisit/stored/records.pb.h"
#include "storage/database/keys.h"
#include "storage/whole_store/backups.h"
#include "storage/whole_store/copy_store.h"

namespace revisit::storage {
namespace {

Status ExtractBackup(const std::filesystem::path& source, std::optional<uint32_t> id,
                     const std::filesystem::path& target) {
  REVISIT_ASSIGN(const Backups backups, Backups::Open(source, Backups::Use::kRead));
  const std::vector<Backup> all = backups.List();
  if (all.empty()) return InvalidArgument(source.string() + " holds no finished backup");
  if (id && std::ranges::count(all, *id, &Backup::id) == 0)
    return InvalidArgument(source.string() + " holds no backup " + std::to_string(*id));
  return backups.Extract(id.value_or(all.back().id), target);
}

}  // namespace

Status RestoreStore(const std::filesystem::path& source, std::optional<uint32_t> id,
                    const std::filesystem::path& target) {
  REVISIT_TRY(id || Backups::AreIn(source) ? ExtractBackup(source, id, target)
                                           : CopyStore(source, target));
  REVISIT_ASSIGN(const auto database, Database::Open({.folder = target}));
  stored::StoreRecord origin;
  *origin.mutable_restore_time() = proto::Now();
  Batch batch;
  batch.PutRecord(keys::Store(), origin);
  REVISIT_TRY(database->Commit(batch));
  return database->Flush();
}

}  // namespace revisit::storage
