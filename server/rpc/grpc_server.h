#pragma once

#include <memory>
#include <string>

#include "server/access/tls.h"
#include "server/rpc/backend.h"

namespace revisit::server {

// Serves the API, gRPC health and reflection until it is destroyed.
class GrpcServer {
 public:
  // `address` is HOST:PORT or unix:PATH. Port 0 takes any free one.
  static Result<std::unique_ptr<GrpcServer>> Start(const std::string& address, const TlsFiles& tls,
                                                   const Backend& backend);

  // Gives open calls a second to end, then cancels them.
  ~GrpcServer();

  // Makes the health service say SERVING or NOT_SERVING.
  void AnnounceHealth(bool healthy);

  // Makes it say NOT_SERVING for good.
  void AnnounceStop();

  const std::string& address() const;

 private:
  struct State;
  explicit GrpcServer(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace revisit::server
