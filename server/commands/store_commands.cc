#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "algorithms/model/text.h"
#include "proto/timestamps.h"
#include "server/commands/commands.h"
#include "server/commands/flag_table.h"
#include "storage/database/format_version.h"
#include "storage/sessions/layers.h"
#include "storage/whole_store/backups.h"
#include "storage/whole_store/check.h"
#include "storage/whole_store/copy_store.h"
#include "storage/whole_store/restore.h"

namespace revisit::server {
namespace {

using storage::Backups;
using storage::Opening;

Result<storage::CheckReport> CheckFolder(const std::string& folder) {
  REVISIT_ASSIGN(auto database,
                 storage::Database::Open({.folder = folder, .opening = Opening::kReadOnly}));
  return storage::CheckStore(storage::Store(std::move(database)));
}

Status CheckAndPrint(const std::string& folder) {
  REVISIT_ASSIGN(const storage::CheckReport report, CheckFolder(folder));
  for (const storage::Damage& damage : report.damage) {
    fmt::print("damaged{}: {}: {}\n", damage.layer_key.empty() ? "" : ", can be rebuilt",
               Printable(damage.what), Printable(damage.cause));
  }
  fmt::print("{}: {} sites, {} sessions, {} scans, {} layers; {} damaged\n", Printable(folder),
             report.sites, report.sessions, report.scans, report.layers, report.damage.size());
  return report.damage.empty() ? Status() : DataLoss(folder + " is damaged");
}

Status Repair(const std::string& folder) {
  REVISIT_TRY(storage::CheckFormatVersion(folder));
  Status opened = storage::Database::Open({.folder = folder}).status();
  if (!opened.ok() && opened.code() != StatusCode::kDataLoss) return opened;
  REVISIT_ASSIGN(auto database,
                 storage::Database::Open({.folder = folder, .opening = Opening::kSalvage}));
  if (!opened.ok()) fmt::print("dropped: the writes that came after the damage in the log\n");

  storage::Store store(std::move(database));
  for (const storage::Damage& damage : storage::CheckStore(store).damage) {
    if (damage.layer_key.empty()) continue;
    REVISIT_TRY(storage::DropLayer(store, damage.layer_key));
    fmt::print("dropped: {}\n", Printable(damage.what));
  }
  return store.database().Flush();
}

std::string TimeOf(const storage::Backup& backup) {
  return proto::ToRfc3339(proto::ToTimestamp(backup.time_s * 1'000'000'000));
}

void PrintBackup(const storage::Backup& backup) {
  fmt::print("backup {}  {}  {:.1f} MB\n", backup.id, TimeOf(backup),
             static_cast<double>(backup.size_bytes) / 1e6);
}

Status CheckLatestBackup(const std::string& folder) {
  REVISIT_ASSIGN(const Backups backups, Backups::Open(folder, Backups::Use::kRead));
  const std::vector<storage::Backup> all = backups.List();
  if (all.empty()) return InvalidArgument(folder + " holds no finished backup");
  REVISIT_TRY(backups.Verify(all.back().id));
  fmt::print("{}: the files of backup {} match their checksums\n", Printable(folder),
             all.back().id);
  return {};
}

}  // namespace

Status BackUp(const CommandFlags& flags) {
  if (flags.into.empty() == flags.out.empty())
    return InvalidArgument("backup: give one of --into and --out");
  if (!flags.out.empty()) {
    REVISIT_TRY(storage::CopyStore(flags.data, flags.out));
    return CheckAndPrint(flags.out);
  }
  if (flags.kept == 0) return InvalidArgument("--backups-kept: must be 1 or more");
  REVISIT_TRY(storage::CheckFormatVersion(flags.data));
  REVISIT_ASSIGN(Backups backups, Backups::Open(flags.into, Backups::Use::kAdd));
  REVISIT_ASSIGN(const storage::Backup added, backups.Add(flags.data, flags.kept));
  PrintBackup(added);
  return {};
}

Status ListBackups(const CommandFlags& flags) {
  REVISIT_ASSIGN(const Backups backups, Backups::Open(flags.from, Backups::Use::kRead));
  nlohmann::ordered_json list = nlohmann::ordered_json::array();
  for (const storage::Backup& backup : backups.List()) {
    if (!flags.json) PrintBackup(backup);
    list.push_back({{"id", backup.id}, {"time", TimeOf(backup)}, {"bytes", backup.size_bytes}});
  }
  if (flags.json) fmt::print("{}\n", nlohmann::ordered_json{{"backups", list}}.dump(2));
  return {};
}

Status Restore(const CommandFlags& flags) {
  std::optional<uint32_t> id;
  if (!flags.backup.empty()) {
    const Result<int> given = ParseCount(flags.backup, INT32_MAX);
    REVISIT_TRY(given.status().Within("--backup"));
    id = *given;
  }
  REVISIT_TRY(storage::RestoreStore(flags.from, id, flags.data));
  return CheckAndPrint(flags.data);
}

Status Check(const CommandFlags& flags) {
  if (flags.repair) REVISIT_TRY(Repair(flags.data));
  return Backups::AreIn(flags.data) ? CheckLatestBackup(flags.data) : CheckAndPrint(flags.data);
}

}  // namespace revisit::server
