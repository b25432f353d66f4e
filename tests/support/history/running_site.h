#pragma once

#include <filesystem>
#include <memory>

#include "algorithms/simulation/fleet.h"
#include "client/sdk/client.h"
#include "server/server.h"

namespace revisit {

// A real server in this process, with a client for its site "s".
class RunningSite {
 public:
  static constexpr char kName[] = "s";

  static Result<RunningSite> Start(const std::filesystem::path& folder, int workers = 1);

  const sdk::Client& client() const { return client_; }

  Status Upload(const std::string& session, const std::string& robot,
                const simulation::SessionPlan& plan) const;
  Status Upload(const simulation::FleetSession& session) const {
    return Upload(session.name, session.robot, session.plan);
  }

  // Waits for the latest upkeep job, and fails as it did.
  Result<v1::Job> AwaitUpkeep() const;

  // Waits likewise, and lists.
  Result<v1::HistoryUpdate> History(const v1::HistoryFilter& filter = {}) const;

 private:
  explicit RunningSite(std::shared_ptr<server::Server> server)
      : server_(std::move(server)), client_({.server = server_->grpc_address()}) {}

  std::shared_ptr<server::Server> server_;
  sdk::Client client_;
};

}  // namespace revisit
