#include "server/cluster/shard_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>

#include "proto/names.h"
#include "server/telemetry/log.h"
#include "storage/database/files.h"

namespace revisit::server {
namespace {

constexpr char kOtherSites[] = "*";
constexpr char kMoving[] = "moving";

std::string PercentDecode(std::string_view text) {
  std::string decoded;
  for (size_t at = 0; at < text.size(); ++at) {
    unsigned char byte = text[at];
    if (byte == '%' && at + 2 < text.size() &&
        std::from_chars(&text[at + 1], &text[at + 1] + 2, byte, 16).ec == std::errc()) {
      at += 2;
    }
    decoded += static_cast<char>(byte);
  }
  return decoded;
}

// HAProxy compares keys as they are, so only the spelling that clients send will do.
Status AddLine(const std::string& line, std::map<std::string, std::string>& shards) {
  std::string site, shard, more;
  std::istringstream(line) >> site >> shard >> more;
  if (site.empty() || site.starts_with('#')) return {};
  if (shard.empty() || !more.empty())
    return InvalidArgument("must be a site and a shard, with any space in the site as %20");
  const std::string spelling = proto::PercentEncode(PercentDecode(site));
  if (site != kOtherSites && site != spelling)
    return InvalidArgument("the site must be written as " + spelling);
  if (shard != kMoving) REVISIT_TRY(ValidateShardName(shard).Within("the shard"));
  return shards.emplace(site, shard).second ? Status() : InvalidArgument(site + " comes twice");
}

Result<std::map<std::string, std::string>> ReadShards(const std::string& file) {
  const Result<std::string> text = storage::ReadFile(file);
  if (!text.ok()) return InvalidArgument(text.status().message());
  if (text->starts_with("\xEF\xBB\xBF") || text->find('\0') != std::string::npos)
    return InvalidArgument(file + ": HAProxy needs plain UTF-8, with no byte-order mark");
  std::map<std::string, std::string> shards;
  std::istringstream lines(*text);
  int number = 0;
  for (std::string line; std::getline(lines, line);)
    REVISIT_TRY(AddLine(line, shards).Within(fmt::format("{}, line {}", file, ++number)));
  // As while an editor is writing it.
  if (shards.empty()) return InvalidArgument(file + " names no site; '* SHARD' stands for all");
  return shards;
}

}  // namespace

Status ValidateShardName(const std::string& name) {
  const bool is_plain = !name.empty() && std::ranges::all_of(name, [](unsigned char byte) {
    return std::isalnum(byte) || byte == '-' || byte == '_';
  });
  if (is_plain && name != kMoving) return {};
  return InvalidArgument("must be letters, digits, - and _, other than 'moving', not " +
                         proto::Quoted(name));
}

Status ShardMap::Refresh() {
  if (file_.empty()) return {};
  const std::lock_guard lock(mutex_);
  const std::string revision = storage::RevisionOf(file_);
  if (std::exchange(revision_, revision) == revision) return read_;
  auto shards = ReadShards(file_);
  read_ = shards.status();
  if (shards.ok()) {
    shards_ = *std::move(shards);
  } else if (!shards_.empty()) {
    Log(LogLevel::kError, "the earlier map of shards stays in use", {{"error", read_.message()}});
  }
  return read_;
}

Status ShardMap::CheckOwn(const std::string& site) {
  if (file_.empty()) return {};
  static_cast<void>(Refresh());
  const std::lock_guard lock(mutex_);
  auto found = shards_.find(proto::PercentEncode(site));
  if (found == shards_.end()) found = shards_.find(kOtherSites);
  if (found != shards_.end() && found->second == own_shard_) return {};
  const std::string subject = "site: " + proto::Quoted(site);
  if (found == shards_.end()) return FailedPrecondition(subject + " is not in the map of shards");
  if (found->second == kMoving) return Unavailable(subject + " is being moved to another shard");
  return FailedPrecondition(fmt::format(
      "{} lives on shard {}, and this is {}; call the cluster's address, with `{}` metadata",
      subject, found->second, own_shard_, proto::kSiteMetadataKey));
}

}  // namespace revisit::server
