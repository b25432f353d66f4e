#pragma once

#include <grpcpp/server_context.h>

#include <functional>
#include <string>

#include "server/rpc/backend.h"

namespace revisit::server {

// One gRPC call whose caller is known.
class Call {
 public:
  // Identifies the caller and runs `handle`, then counts and logs how that ended. Returns the
  // status as the client should get it, with an ErrorInfo. Of `request`, only the type matters.
  static grpc::Status Serve(const Backend& shared, const char* method,
                            const grpc::ServerContext& context,
                            const google::protobuf::Message& request,
                            const std::function<Status(Call&)>& handle);

  const Backend& backend() const { return backend_; }

  Status Admit(const google::protobuf::Message& request);

  // Fails if the token has been revoked, or the site has left this shard, since then.
  Status CheckStillAdmitted() const;

  Status CheckSiteIsStillHere() const { return server::CheckSiteIsStillHere(backend_, site_); }

 private:
  Call(Backend backend, const char* method, std::string_view authorization)
      : backend_(std::move(backend)), method_(method), authorization_(authorization) {}

  const Backend backend_;
  const char* const method_;
  const std::string_view authorization_;
  std::optional<std::string> site_;
};

}  // namespace revisit::server
