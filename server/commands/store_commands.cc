#include <fmt/format.h>

#include "algorithms/model/text.h"
#include "server/commands/commands.h"
#include "storage/database/format_version.h"
#include "storage/sessions/layers.h"
#include "storage/whole_store/backup.h"
#include "storage/whole_store/check.h"

namespace revisit::server {
namespace {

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

}  // namespace

Status BackUp(const CommandFlags& flags) {
  REVISIT_TRY(storage::CopyStore(flags.data, flags.out));
  return CheckAndPrint(flags.out);
}

Status Restore(const CommandFlags& flags) {
  REVISIT_TRY(storage::CopyStore(flags.from, flags.data));
  return CheckAndPrint(flags.data);
}

Status Check(const CommandFlags& flags) {
  if (flags.repair) REVISIT_TRY(Repair(flags.data));
  return CheckAndPrint(flags.data);
}

}  // namespace revisit::server
