#include "server/commands/flags.h"

#include "server/cluster/shard_map.h"
#include "server/cluster/work_queue.h"
#include "server/commands/address.h"
#include "server/commands/flag_table.h"

namespace revisit::server {
namespace {

// The flags that need more parsing, as they were given.
struct Assignments {
  std::vector<std::string> limits;
  std::vector<std::string> peers;
  std::string backup_period = "1h";
};

std::vector<Flag> DeclareFlags(Flags& flags, Assignments& given) {
  return {
      {"data", "DIR", &flags.data, "The store's folder, made if need be", /*required=*/true},
      {"listen", "HOST:PORT", &flags.listen, "Where to serve gRPC; or unix:PATH"},
      {"http", "HOST:PORT", &flags.http, "Where to serve the web page, /metrics and /healthz"},
      {"tokens", "FILE", &flags.tokens, "Serve only the holders of these tokens"},
      {"tls-cert", "FILE", &flags.tls.certificate, "Serve with TLS and this certificate, in PEM"},
      {"tls-key", "FILE", &flags.tls.key, "The certificate's private key"},
      {"tls-client-ca", "FILE", &flags.tls.client_ca, "Need client certificates signed by this"},
      {"insecure", "", &flags.insecure, "Listen beyond loopback even without tokens and TLS"},
      {"workers", "N", &flags.workers, "How many jobs this process runs at once"},
      {"threads", "N", &flags.threads, "How many threads a job may use; 0 for all cores"},
      {"nats", "URL", &flags.nats, "Offer jobs to remote workers through this JetStream server"},
      {"advertise", "HOST:PORT", &flags.advertise, "Where workers reach this server"},
      {"shard", "NAME", &flags.shard, "Serve only the sites that the map gives to this shard"},
      {"shard-map", "FILE", &flags.shard_map, "That map, which HAProxy reads too"},
      {"peer", "NAME=HOST:PORT", &given.peers, "A shard's gRPC address; may be repeated"},
      {"peer-ca", "FILE", &flags.peer_ca, "Who vouches for the peers, if not --tls-cert itself"},
      {"store-marker", "FILE", &flags.store_marker,
       "A file on another disk, by which a lost store is noticed"},
      {"backups", "DIR", &flags.backups.folder, "Make incremental backups there"},
      {"backup-every", "TIME", &given.backup_period, "How often, as in 90s, 15m, 6h or 1d"},
      {"backups-kept", "N", &flags.backups.kept, "How many of them to keep"},
      {"limit", "NAME=VALUE", &given.limits,
       "Change a limit, such as job_seconds; may be repeated"},
      {"log-format", "FORMAT", &flags.log_format, "text or json"},
      {"log-level", "LEVEL", &flags.log_level, "debug, info, warning, error or off"},
      {"ephemeral", "", &flags.ephemeral, "Never sync, and delete DIR at exit; DIR must be empty"},
      {"version", "", &flags.version, "Print the version"},
      {"help", "", &flags.help, "Print this text"},
  };
}

Result<std::chrono::seconds> ParsePeriod(const std::string& text) {
  constexpr std::string_view kUnits = "smhd";
  constexpr int64_t kUnitsS[] = {1, 60, 3600, 86'400};
  const size_t unit = kUnits.find(text.back());
  const Result<int> count = ParseCount(text.substr(0, text.size() - 1), 1'000'000);
  if (unit == kUnits.npos || !count.ok() || *count == 0)
    return InvalidArgument("--backup-every: must be such as 90s, 15m, 6h or 1d, not '" + text +
                           "'");
  return std::chrono::seconds(*count * kUnitsS[unit]);
}

Status CheckExposure(const Flags& flags, const std::string& address) {
  if (IsLocal(address) || flags.insecure || (!flags.tokens.empty() && flags.tls.on())) return {};
  return InvalidArgument(address +
                         " is beyond loopback, which needs --tokens and TLS (--tls-cert and "
                         "--tls-key), or else --insecure");
}

Status AddPeer(const std::string& assignment, Flags& flags) {
  const size_t equals = assignment.find('=');
  if (equals == std::string::npos) return InvalidArgument("must be NAME=HOST:PORT");
  const std::string shard = assignment.substr(0, equals);
  REVISIT_TRY(ValidateShardName(shard));
  const auto [peer, is_new] = flags.peers.emplace(shard, assignment.substr(equals + 1));
  return is_new ? ParseHostPort(peer->second).status() : InvalidArgument(shard + " comes twice");
}

Status ValidateClusterFlags(const Flags& flags) {
  if (flags.shard.empty() != flags.shard_map.empty())
    return InvalidArgument("--shard and --shard-map go together");
  if (flags.shard.empty() && !flags.peers.empty()) return InvalidArgument("--peer needs --shard");
  if (!flags.shard.empty()) REVISIT_TRY(ValidateShardName(flags.shard).Within("--shard"));
  if (!flags.advertise.empty())
    REVISIT_TRY(ParseHostPort(flags.advertise).status().Within("--advertise"));
  REVISIT_TRY(WorkQueue::CheckUrls(flags.nats).Within("--nats"));
  const bool is_any_host =
      flags.listen.starts_with("0.0.0.0:") || flags.listen.starts_with("[::]:");
  if (flags.nats.empty() || !is_any_host || !flags.advertise.empty()) return {};
  return InvalidArgument("--nats: workers cannot call " + flags.listen + "; add --advertise");
}

Status ValidateFlags(const Flags& flags) {
  if (flags.help || flags.version) return {};
  REVISIT_TRY(ValidateClusterFlags(flags));
  if (flags.backups.kept == 0) return InvalidArgument("--backups-kept: must be 1 or more");
  if (flags.ephemeral && !flags.backups.folder.empty())
    return InvalidArgument("--backups: an ephemeral store cannot be backed up");
  if (flags.tls.on() == flags.tls.key.empty()) {
    return InvalidArgument("--tls-cert and --tls-key go together");
  }
  if (!flags.tls.on() && !flags.tls.client_ca.empty()) {
    return InvalidArgument("--tls-client-ca needs --tls-cert and --tls-key");
  }
  if (!IsUnixSocket(flags.listen)) {
    REVISIT_TRY(ParseHostPort(flags.listen).status().Within("--listen"));
  }
  REVISIT_TRY(CheckExposure(flags, flags.listen).Within("--listen"));
  if (flags.http.empty()) return {};
  if (IsUnixSocket(flags.http)) return InvalidArgument("--http: must be HOST:PORT");
  REVISIT_TRY(ParseHostPort(flags.http).status().Within("--http"));
  return CheckExposure(flags, flags.http).Within("--http");
}

}  // namespace

Result<Flags> ParseFlags(int argc, char* const* argv) {
  Flags flags;
  Assignments given;
  REVISIT_TRY(ParseFlagTable(DeclareFlags(flags, given), argc, argv));
  for (const std::string& limit : given.limits)
    REVISIT_TRY(flags.limits.Set(limit).Within("--limit"));
  for (const std::string& peer : given.peers) REVISIT_TRY(AddPeer(peer, flags).Within("--peer"));
  REVISIT_ASSIGN(flags.backups.period, ParsePeriod(given.backup_period));
  if (flags.advertise.empty() && flags.peers.contains(flags.shard))
    flags.advertise = flags.peers.at(flags.shard);
  REVISIT_TRY(ValidateFlags(flags));
  return flags;
}

std::string Usage() {
  Flags defaults;
  Assignments given;
  return "usage: revisit-server --data DIR [FLAG...]\n" +
         DescribeFlags(DeclareFlags(defaults, given));
}

}  // namespace revisit::server
