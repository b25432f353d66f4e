#include "server/lost_store.h"

#include "server/telemetry/log.h"
#include "storage/database/format_version.h"
#include "storage/whole_store/backups.h"

namespace revisit::server {
namespace {

// A shard's map comes from outside its disk, so that is where its marker goes by default.
std::string MarkerOf(const Flags& flags) {
  if (flags.ephemeral) return "";
  if (!flags.store_marker.empty() || flags.shard.empty()) return flags.store_marker;
  return flags.shard_map + "." + flags.shard + ".store";
}

bool Exists(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

}  // namespace

Status CheckStoreIsNotLost(const Flags& flags) {
  if (Exists(std::filesystem::path(flags.data) / storage::kRocksFolder / "CURRENT")) return {};
  const std::string lost = flags.data + " holds no store, but there was one: ";
  const std::string remedy = ". Mount its disk, or use `revisit-server restore`. To start empty, ";
  if (const std::string marker = MarkerOf(flags); Exists(marker))
    return FailedPrecondition(lost + marker + " says so" + remedy + "delete that file");
  if (flags.backups.folder.empty() || !storage::Backups::AreIn(flags.backups.folder)) return {};
  REVISIT_ASSIGN(const int64_t latest_s, storage::Backups::LatestTimeS(flags.backups.folder));
  if (latest_s == 0) return {};
  return FailedPrecondition(lost + flags.backups.folder + " has its backups" + remedy +
                            "give --backups another folder");
}

Status MarkStore(const Flags& flags) {
  const std::string marker = MarkerOf(flags);
  if (marker.empty() || Exists(marker)) return {};
  const Status written = storage::ReplaceFile(
      marker, "While this file exists, its revisit server does not start without a store.\n");
  if (written.ok() || !flags.store_marker.empty()) return written.Within("--store-marker");
  Log(LogLevel::kWarning, "the loss of this shard's disk would go unnoticed; give --store-marker",
      {{"error", written.message()}});
  return {};
}

}  // namespace revisit::server
