#pragma once

#include <memory>
#include <string>
#include <thread>

#include "server/access/tls.h"
#include "server/rpc/backend.h"

namespace revisit::server {

class BoundedServer;

// Serves /metrics, /healthz and the web page until it is destroyed. Any other path is under the
// rules of the API.
class HttpServer {
 public:
  // `address` is HOST:PORT. Port 0 takes any free one.
  static Result<std::unique_ptr<HttpServer>> Start(const std::string& address, const TlsFiles& tls,
                                                   const Backend& backend);

  // For a worker: only /metrics and /healthz, without TLS.
  static Result<std::unique_ptr<HttpServer>> StartForMetrics(const std::string& address,
                                                             std::function<std::string()> render);
  ~HttpServer();

  const std::string& address() const { return address_; }

 private:
  static Result<std::unique_ptr<HttpServer>> Listen(const std::string& address,
                                                    std::unique_ptr<BoundedServer> server);
  HttpServer(std::unique_ptr<BoundedServer> server, std::string address);

  std::unique_ptr<BoundedServer> server_;
  std::string address_;
  std::thread thread_;
};

}  // namespace revisit::server
