#pragma once

#include <memory>
#include <string>
#include <thread>

#include "server/metrics.h"

namespace httplib {
class Server;
}  // namespace httplib

namespace revisit::server {

// Serves /metrics and /healthz until it is destroyed.
class HttpServer {
 public:
  // `address` is HOST:PORT. Port 0 takes any free one.
  static Result<std::unique_ptr<HttpServer>> Start(const std::string& address, Metrics& metrics,
                                                   const storage::Database& database);
  ~HttpServer();

  const std::string& address() const { return address_; }

 private:
  HttpServer(std::unique_ptr<httplib::Server> server, std::string address);

  std::unique_ptr<httplib::Server> server_;
  std::string address_;
  std::thread thread_;
};

}  // namespace revisit::server
