#pragma once

#include <memory>
#include <string>

#include "server/commands/flags.h"

namespace revisit::server {

// The whole service: store, jobs, gRPC and HTTP. Destroying it stops it cleanly: running jobs go
// back to the queue, calls get a second to end, and then the store is closed.
class Server {
 public:
  // Returns once calls are accepted. Jobs that were unfinished in the store run again.
  static Result<std::unique_ptr<Server>> Start(const Flags& flags);
  ~Server();

  // With the ports that were chosen for port 0. The second is empty without --http.
  std::string grpc_address() const;
  std::string http_address() const;

 private:
  struct Parts;
  Server();

  std::unique_ptr<Parts> parts_;
};

}  // namespace revisit::server
