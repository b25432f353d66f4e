#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>

#include "server/access/tls.h"
#include "server/http/request_stream.h"

namespace revisit::server {

// httplib's routing, on connections that are served so that none can starve the rest: each has a
// thread, their number and their requests are bounded, and a crowd is not kept alive.
class BoundedServer : public httplib::Server {
 public:
  static Result<std::unique_ptr<BoundedServer>> Make(const TlsFiles& tls);

  // Waits for the connections to end. Stop the server first.
  ~BoundedServer() override;

  // Returns the port, which for 0 is any free one, or else -1.
  int Bind(const std::string& host, int port);

 private:
  BoundedServer();

  bool process_and_close_socket(socket_t fd) override;
  void ServeConnection(int fd);
  void ServeRequests(RequestStream& stream, const SSL* ssl);
  bool IsCrowded();

  std::shared_ptr<SSL_CTX> tls_;  // Null without TLS.
  std::mutex mutex_;
  std::condition_variable ended_;
  int connections_ = 0;
};

}  // namespace revisit::server
