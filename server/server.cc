#include "server/server.h"

#include <tbb/global_control.h>

#include <filesystem>

#include "server/access/token_file.h"
#include "server/background_tasks.h"
#include "server/cluster/dispatcher.h"
#include "server/cluster/remote_attempts.h"
#include "server/http/http_server.h"
#include "server/jobs/job_pool.h"
#include "server/lost_store.h"
#include "server/rpc/grpc_server.h"
#include "server/telemetry/log.h"
#include "storage/database/files.h"
#include "storage/sessions/all_sessions.h"

namespace revisit::server {
namespace {

void LogFailure(std::string_view message, const Status& status) {
  if (!status.ok()) Log(LogLevel::kError, message, {{"error", status.message()}});
}

void LogFromRocks(std::string_view warning) {
  Log(LogLevel::kWarning, "RocksDB", {{"detail", warning}});
}

// A mistake in these should stop the server before it has touched the store.
Status CheckAccessFiles(const Flags& flags) {
  if (!flags.tokens.empty()) REVISIT_TRY(ReadTokenFile(flags.tokens).status().Within("--tokens"));
  return CheckTlsFiles(flags.tls);
}

Result<Peers> OpenPeers(const Flags& flags) {
  std::map<std::string, std::string> others = flags.peers;
  others.erase(flags.shard);
  std::optional<proto::TlsOptions> tls;
  if (flags.tls.on()) {
    tls = {flags.peer_ca.empty() ? flags.tls.certificate : flags.peer_ca};
    if (!flags.tls.client_ca.empty()) tls = {tls->ca_file, flags.tls.certificate, flags.tls.key};
  }
  return Peers::Open(others, tls);
}

}  // namespace

// Each part may use those above it, and is destroyed before them.
struct Server::Parts {
  // Deletes the folder of an ephemeral store.
  struct FolderRemover {
    ~FolderRemover() {
      std::error_code ignored;
      if (!folder.empty()) std::filesystem::remove_all(folder, ignored);
    }
    std::filesystem::path folder;
  };

  // Flushes the store once nothing writes to it, so that a stopped server leaves nothing in the
  // log.
  struct StoreFlusher {
    ~StoreFlusher() {
      if (database != nullptr && database->Health().ok())
        LogFailure("cannot flush the store", database->Flush());
    }
    storage::Database* database = nullptr;
  };

  FolderRemover remover;
  std::optional<tbb::global_control> thread_limit;
  Metrics metrics;
  std::optional<storage::Store> store;
  StoreFlusher flusher;
  std::optional<JobPool> jobs;
  std::optional<RemoteAttempts> remote_attempts;
  std::optional<ShardMap> shards;
  Peers peers;
  std::optional<Authenticator> authenticator;
  std::optional<Quotas> quotas;
  std::unique_ptr<GrpcServer> grpc;
  std::unique_ptr<HttpServer> http;
  std::unique_ptr<Periodic> health;
  std::unique_ptr<Periodic> expiry;
  std::unique_ptr<Periodic> reclaiming;
  std::unique_ptr<Periodic> backups;
  std::optional<Dispatcher> dispatcher;
};

Server::Server() : parts_(std::make_unique<Parts>()) {}

Result<std::unique_ptr<Server>> Server::Start(const Flags& flags) {
  REVISIT_TRY(CheckAccessFiles(flags));
  std::unique_ptr<Server> server(new Server());
  Parts& parts = *server->parts_;
  REVISIT_TRY(parts.shards.emplace(flags.shard_map, flags.shard).Refresh().Within("--shard-map"));
  REVISIT_ASSIGN(parts.peers, OpenPeers(flags));
  REVISIT_TRY(CheckStoreIsNotLost(flags));
  if (flags.ephemeral) {
    REVISIT_TRY(storage::CheckUnused(flags.data).Within("--ephemeral deletes its folder"));
    parts.remover.folder = flags.data;
  }
  if (flags.threads > 0) {
    parts.thread_limit.emplace(tbb::global_control::max_allowed_parallelism, flags.threads);
  }
  REVISIT_ASSIGN(auto database, storage::Database::Open({.folder = flags.data,
                                                         .ephemeral = flags.ephemeral,
                                                         .on_warning = LogFromRocks}));
  const Limits& limits = flags.limits;
  storage::Store& store = parts.store.emplace(
      std::move(database), storage::Usage{limits.robot_open_sessions, limits.robot_stored_bytes});
  if (!flags.ephemeral) parts.flusher.database = &store.database();
  REVISIT_TRY(MarkStore(flags));
  if (!flags.backups.folder.empty()) {
    auto backups = BackUpOnSchedule(store.database(), flags.backups, parts.metrics);
    if (!backups.ok()) return backups.status().Within("--backups");
    parts.backups = *std::move(backups);
  }
  LogFailure("cannot count what the robots have stored", storage::CountUsage(store));
  JobPool& jobs = parts.jobs.emplace(store, limits, parts.metrics);
  REVISIT_TRY(jobs.Recover());

  RemoteAttempts* const remote_attempts =
      flags.nats.empty() ? nullptr
                         : &parts.remote_attempts.emplace(store, jobs, limits, parts.metrics);
  const Backend backend{store,
                        jobs,
                        parts.metrics,
                        parts.authenticator.emplace(flags.tokens),
                        parts.quotas.emplace(limits),
                        *parts.shards,
                        parts.peers,
                        remote_attempts};
  REVISIT_ASSIGN(parts.grpc, GrpcServer::Start(flags.listen, flags.tls, backend));
  if (!flags.http.empty()) {
    REVISIT_ASSIGN(parts.http, HttpServer::Start(flags.http, flags.tls, backend));
  }
  parts.health =
      WatchHealth(backend, [&parts](bool healthy) { parts.grpc->AnnounceHealth(healthy); });
  parts.expiry = ExpireIdleSessions(store, limits, parts.metrics);
  if (!flags.ephemeral) parts.reclaiming = ReclaimSpace(store.database());
  // Whether a remote worker is free is not known here, so none is asked to make way.
  jobs.StartWorkers(flags.workers, /*preempt=*/flags.nats.empty());
  if (!flags.nats.empty()) {
    parts.dispatcher.emplace(flags.nats,
                             flags.advertise.empty() ? parts.grpc->address() : flags.advertise,
                             jobs, parts.metrics);
  }
  return server;
}

Server::~Server() {
  if (parts_->grpc) parts_->grpc->AnnounceStop();
  if (parts_->jobs) parts_->jobs->Stop();
  // Either may be waiting for the other to be done with the store's files.
  for (Periodic* task : {parts_->reclaiming.get(), parts_->backups.get()}) {
    if (task != nullptr) task->AskToStop();
  }
}

std::string Server::grpc_address() const { return parts_->grpc->address(); }
std::string Server::http_address() const { return parts_->http ? parts_->http->address() : ""; }

}  // namespace revisit::server
