#include "storage/whole_store/backups.h"

#include <rocksdb/utilities/backup_engine.h>
#include <sys/file.h>

#include "storage/database/format_version.h"
#include "storage/database/rocks_status.h"
#include "storage/whole_store/copy_store.h"

namespace revisit::storage {
namespace {

Status FromBackupEngine(const rocksdb::Status& status, const std::filesystem::path& folder) {
  if (status.ok()) return {};
  return {FromRocks(status).code(), "the backups in " + folder.string() + ": " + status.ToString()};
}

Status MakeBackupsFolder(const std::filesystem::path& folder) {
  REVISIT_TRY(CheckUnused(folder));
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) return InvalidArgument("cannot make " + folder.string() + ": " + error.message());
  // The engine's files are for all to read, unless the folder keeps them out.
  std::filesystem::permissions(folder, std::filesystem::perms::owner_all, error);
  REVISIT_TRY(ReplaceFile(folder / kFormatFile, kBackupsFormatLine));
  return SyncFolder(folder / "..");
}

}  // namespace

bool Backups::AreIn(const std::filesystem::path& folder) {
  const Result<std::string> format = ReadFile(folder / kFormatFile);
  return format.ok() && *format == kBackupsFormatLine;
}

Result<int64_t> Backups::LatestTimeS(const std::filesystem::path& folder) {
  // The engine cannot read a folder that it has yet to set up.
  std::error_code ignored;
  const bool is_set_up = AreIn(folder) && exists(folder / "meta", ignored);
  REVISIT_ASSIGN(const Backups backups, Open(folder, is_set_up ? Use::kRead : Use::kAdd));
  const std::vector<Backup> all = backups.List();
  return all.empty() ? 0 : all.back().time_s;
}

Result<Backups> Backups::Open(const std::filesystem::path& folder, Use use) {
  if (!AreIn(folder)) {
    if (use == Use::kRead)
      return InvalidArgument(folder.string() + " holds no incremental backups");
    REVISIT_TRY(MakeBackupsFolder(folder));
  }
  REVISIT_ASSIGN(File opened, File::Open(folder));
  if (flock(opened.fd(), use == Use::kAdd ? LOCK_EX | LOCK_NB : LOCK_SH) != 0) {
    return errno == EWOULDBLOCK ? Unavailable("another program is using " + folder.string())
                                : FileFailure("lock", folder);
  }
  Backups backups(std::move(opened));
  const rocksdb::BackupEngineOptions options(folder);
  rocksdb::Env* const env = rocksdb::Env::Default();
  if (use == Use::kAdd) {
    REVISIT_TRY(
        FromBackupEngine(rocksdb::BackupEngine::Open(options, env, &backups.writer_), folder));
    backups.reader_.reset(backups.writer_);
  } else {
    rocksdb::BackupEngineReadOnly* reader = nullptr;
    REVISIT_TRY(
        FromBackupEngine(rocksdb::BackupEngineReadOnly::Open(options, env, &reader), folder));
    backups.reader_.reset(reader);
  }
  return backups;
}

std::vector<Backup> Backups::List() const {
  std::vector<rocksdb::BackupInfo> found;
  reader_->GetBackupInfo(&found);
  std::vector<Backup> backups;
  for (const rocksdb::BackupInfo& one : found)
    backups.push_back({one.backup_id, one.timestamp, one.size});
  return backups;
}

Result<Backup> Backups::Add(Database& database, int kept, const std::stop_token& stop) {
  const std::stop_callback on_stop(stop, [this] { writer_->StopBackup(); });
  rocksdb::CreateBackupOptions options;
  // Logs are not shared between backups, so they are emptied first if the disk allows.
  options.flush_before_backup = database.Health().ok();
  REVISIT_TRY(database.WithFilesAtRest([&](rocksdb::DB& db) {
    return FromBackupEngine(writer_->CreateNewBackup(options, &db), folder_.path());
  }));
  REVISIT_TRY(FromBackupEngine(writer_->PurgeOldBackups(kept), folder_.path()));
  return List().back();
}

// The engine needs the database open, which only one process can have. So it gets a stand-in.
Result<Backup> Backups::Add(const std::filesystem::path& store, int kept) {
  const std::filesystem::path stand_in = folder_.path() / "stand-in";
  const auto add = [&]() -> Result<Backup> {
    REVISIT_ASSIGN(const std::vector<File> linked, LinkStore(store, stand_in));
    REVISIT_ASSIGN(const auto database, Database::Open({.folder = stand_in}));
    return Add(*database, kept);
  };
  std::error_code ignored;
  std::filesystem::remove_all(stand_in, ignored);
  Result<Backup> added = add();
  std::filesystem::remove_all(stand_in, ignored);
  return added;
}

Status Backups::Verify(uint32_t id) const {
  return FromBackupEngine(reader_->VerifyBackup(id, /*verify_with_checksum=*/true), folder_.path());
}

Status Backups::Extract(uint32_t id, const std::filesystem::path& target) const {
  REVISIT_TRY(CheckUnused(target));
  const std::filesystem::path files = target / kRocksFolder;
  std::error_code error;
  std::filesystem::create_directories(files, error);
  if (error) return InvalidArgument("cannot make " + target.string() + ": " + error.message());
  const rocksdb::Status extracted = reader_->RestoreDBFromBackup(id, files, files);
  if (!extracted.ok()) {
    std::filesystem::remove_all(files, error);
    return FromBackupEngine(extracted, folder_.path());
  }
  REVISIT_TRY(ReplaceFile(target / kFormatFile, FormatLine()));
  return SyncFolder(target / "..");
}

}  // namespace revisit::storage
