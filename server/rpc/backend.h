#pragma once

#include <string_view>

#include "server/access/authenticator.h"
#include "server/access/policy.h"
#include "server/cluster/peers.h"
#include "server/cluster/shard_map.h"
#include "server/jobs/job_pool.h"
#include "server/limits/quotas.h"
#include "server/telemetry/metrics.h"

namespace revisit::server {

class RemoteAttempts;

// What a handler works with. Each call has a copy of its own, which says who makes it.
struct Backend {
  storage::Store& store;
  JobPool& jobs;
  Metrics& metrics;
  Authenticator& authenticator;
  Quotas& quotas;
  ShardMap& shards;
  const Peers& peers;
  RemoteAttempts* remote_attempts;  // Null without --nats.

  Caller caller;
  std::string token;  // To ask other shards with. Empty without --tokens.
  Shares::Share open_call;
};

// The copy for a call that came with this `authorization` header, if its token is known and within
// its limits. The request has yet to pass Admit().
Result<Backend> Identify(const Backend& shared, std::string_view authorization);

// What every transport does before it calls Handle(): it fails unless the caller may make the
// request, and this is the shard for it.
Status Admit(const Backend& backend, std::string_view method,
             const google::protobuf::Message& request);

// The site that this shard must own to serve the request, if there is one.
std::optional<std::string> ShardedSiteOf(std::string_view method,
                                         const google::protobuf::Message& request);

// What every transport does before it acknowledges a call. A site is exported only after it has
// been marked as moving, so if this succeeds, the export has what the call wrote. It fails with
// kUnavailable, so that the client calls again.
Status CheckSiteIsStillHere(const Backend& backend, const std::optional<std::string>& site);

bool IsOfWorker(const google::protobuf::Message& request);

// Fails unless a robot could upload now. The message may name files.
Status CheckHealth(const Backend& backend);

}  // namespace revisit::server
