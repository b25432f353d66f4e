#include "server/server.h"

#include <tbb/global_control.h>

#include <filesystem>

#include "server/http_server.h"
#include "server/jobs/job_pool.h"
#include "server/rpc/grpc_server.h"

namespace revisit::server {
namespace {

// Deletes the folder of an ephemeral store.
struct FolderRemover {
  ~FolderRemover() {
    std::error_code ignored;
    if (!folder.empty()) std::filesystem::remove_all(folder, ignored);
  }
  std::filesystem::path folder;
};

Status CheckDisposable(const std::filesystem::path& folder) {
  std::error_code error;
  if (!std::filesystem::exists(folder, error)) return {};
  if (std::filesystem::is_directory(folder, error) && std::filesystem::is_empty(folder, error)) {
    return {};
  }
  return InvalidArgument("--ephemeral deletes " + folder.string() + ", so it must be new or empty");
}

}  // namespace

// Each part may use those above it, and is destroyed before them.
struct Server::Parts {
  FolderRemover remover;
  std::optional<tbb::global_control> thread_limit;
  Metrics metrics;
  std::optional<storage::Store> store;
  std::optional<JobPool> jobs;
  std::unique_ptr<GrpcServer> grpc;
  std::unique_ptr<HttpServer> http;
};

Server::Server() : parts_(std::make_unique<Parts>()) {}

Result<std::unique_ptr<Server>> Server::Start(const Flags& flags) {
  std::unique_ptr<Server> server(new Server());
  Parts& parts = *server->parts_;
  if (flags.ephemeral) {
    REVISIT_TRY(CheckDisposable(flags.data));
    parts.remover.folder = flags.data;
  }
  if (flags.threads > 0) {
    parts.thread_limit.emplace(tbb::global_control::max_allowed_parallelism, flags.threads);
  }
  REVISIT_ASSIGN(auto database,
                 storage::Database::Open({.folder = flags.data, .ephemeral = flags.ephemeral}));
  storage::Store& store = parts.store.emplace(std::move(database));
  JobPool& jobs = parts.jobs.emplace(store, parts.metrics);
  REVISIT_TRY(jobs.Recover());

  REVISIT_ASSIGN(parts.grpc, GrpcServer::Start(flags.listen, {store, jobs, parts.metrics}));
  if (!flags.http.empty()) {
    REVISIT_ASSIGN(parts.http, HttpServer::Start(flags.http, parts.metrics, store.database()));
  }
  jobs.StartWorkers(flags.workers);
  return server;
}

Server::~Server() {
  if (parts_->grpc) parts_->grpc->AnnounceStop();
  if (parts_->jobs) parts_->jobs->Stop();
}

std::string Server::grpc_address() const { return parts_->grpc->address(); }
std::string Server::http_address() const { return parts_->http ? parts_->http->address() : ""; }

}  // namespace revisit::server
