#pragma once

#include <string_view>

#include "server/access/authenticator.h"
#include "server/access/policy.h"
#include "server/jobs/job_pool.h"
#include "server/limits/quotas.h"
#include "server/metrics.h"

namespace revisit::server {

// What a handler works with. Each call has a copy of its own, which says who makes it.
struct Backend {
  storage::Store& store;
  JobPool& jobs;
  Metrics& metrics;
  Authenticator& authenticator;
  Quotas& quotas;

  Caller caller;
  Shares::Share open_call;
};

// The copy for a call that came with this `authorization` header, if its token is known and within
// its limits. The request has yet to pass Authorize().
Result<Backend> Identify(const Backend& shared, std::string_view authorization);

// Identify() and Authorize(): what every transport does before it calls Handle().
Result<Backend> Admit(const Backend& shared, std::string_view authorization,
                      std::string_view method, const google::protobuf::Message& request);

}  // namespace revisit::server
