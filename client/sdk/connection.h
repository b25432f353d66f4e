#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <atomic>
#include <functional>
#include <memory>

#include "algorithms/model/status.h"
#include "client/sdk/client_options.h"
#include "proto/names.h"
#include "revisit/v1/service.grpc.pb.h"

namespace revisit::sdk {

// The channel under a Client, with its deadlines and retries. Not part of the SDK's interface.
class Connection {
 public:
  using Stub = v1::Revisit::Stub;

  template <typename Request, typename Response>
  using Method = grpc::Status (Stub::*)(grpc::ClientContext*, const Request&, Response*);

  explicit Connection(ClientOptions options);

  Stub& stub() const { return *stub_; }

  // Runs `attempt`, which must be safe to repeat, until the server takes it or patience ends.
  // `site` is absent for calls that are about no site.
  Status Retry(const std::string* site,
               const std::function<grpc::Status(grpc::ClientContext&)>& attempt,
               std::chrono::milliseconds extra_time = {});

  template <typename Request, typename Response>
  Result<Response> Call(Method<Request, Response> method, const Request& request) {
    const std::string* site = nullptr;
    if constexpr (requires { request.site(); }) site = &request.site();
    Response response;
    REVISIT_TRY(Retry(site, [&](grpc::ClientContext& context) {
      return (stub().*method)(&context, request, &response);
    }));
    return response;
  }

  // Calls a List method page by page. `items` picks the repeated field of its response.
  template <typename Item, typename Request, typename Response>
  Result<std::vector<Item>> List(
      Method<Request, Response> method, Request request,
      const google::protobuf::RepeatedPtrField<Item>& (Response::*items)() const) {
    constexpr int kPageSize = 1000;
    request.set_page_size(kPageSize);
    std::vector<Item> all;
    do {
      REVISIT_ASSIGN(const Response page, Call(method, request));
      all.insert(all.end(), (page.*items)().begin(), (page.*items)().end());
      request.set_page_token(page.next_page_token());
    } while (!request.page_token().empty());
    return all;
  }

 private:
  const ClientOptions options_;
  Status usable_;  // Why no call can be made with these options.
  std::shared_ptr<grpc::Channel> channel_;
  std::unique_ptr<Stub> stub_;
  std::atomic<bool> has_answered_ = false;
};

// Whether the call failed for want of a server. We never cancel, so CANCELLED is a server's stop.
// UNKNOWN is a stream that a proxy ended with no status, as HAProxy does when a server dies.
inline bool IsUnreachable(const grpc::Status& status) {
  return status.error_code() == grpc::UNAVAILABLE || status.error_code() == grpc::CANCELLED ||
         status.error_code() == grpc::UNKNOWN;
}

}  // namespace revisit::sdk
