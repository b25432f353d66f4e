#pragma once

#include <string>
#include <thread>

#include "server/jobs/job_pool.h"

namespace revisit::server {

// Keeps an offer of each site's next job in the work queue, until it is destroyed. With
// one offer for each site, the sites of all shards take turns at the workers.
class Dispatcher {
 public:
  // `address` is where workers reach this server.
  Dispatcher(const std::string& nats_urls, const std::string& address, JobPool& jobs,
             Metrics& metrics);

 private:
  std::jthread thread_;
};

}  // namespace revisit::server
