#pragma once

#include <grpcpp/support/sync_stream.h>

#include "server/rpc/call.h"
#include "server/rpc/handlers.h"

namespace revisit::server {

// Binds each shape of RPC to its Handle() function. Every call passes through Call::Serve().
class Bindings {
 protected:
  explicit Bindings(const Backend& backend) : backend_(backend) {}

  template <typename Response>
  static Status Fill(Result<Response> result, Response* response) {
    REVISIT_ASSIGN(*response, std::move(result));
    return {};
  }

  template <typename Request, typename Response>
  grpc::Status ServeUnary(const char* method, grpc::ServerContext* context, const Request& request,
                          Response* response) {
    return Call::Serve(backend_, method, *context, request, [&](Call& call) {
      REVISIT_TRY(call.Admit(request));
      REVISIT_TRY(Fill(Handle(call.backend(), request), response));
      return call.CheckSiteIsStillHere();
    });
  }

  template <typename Request, typename Reply>
  grpc::Status ServeStream(const char* method, grpc::ServerContext* context, const Request& request,
                           grpc::ServerWriter<Reply>* writer) {
    return Call::Serve(backend_, method, *context, request, [&](Call& call) {
      REVISIT_TRY(call.Admit(request));
      const auto go_on_if = [&](bool client_is_there) {
        return client_is_there ? call.CheckStillAdmitted() : Cancelled("the client has gone");
      };
      const Replies<Reply> replies{
          .send = [&](const Reply& reply) { return go_on_if(writer->Write(reply)); },
          .check = [&] { return go_on_if(!context->IsCancelled()); }};
      return Handle(call.backend(), request, replies);
    });
  }

  // The first message says what the stream is about, and is the one that is authorised.
  template <typename Request, typename Response>
  grpc::Status ServeUpload(const char* method, grpc::ServerContext* context,
                           grpc::ServerReader<Request>* reader, Response* response) {
    return Call::Serve(backend_, method, *context, Request(), [&](Call& call) {
      Status allowed;
      const Requests<Request> next = [&, is_first = true](Request& piece) mutable {
        if (!allowed.ok() || !reader->Read(&piece)) return false;
        allowed = call.CheckStillAdmitted();
        if (allowed.ok() && std::exchange(is_first, false)) allowed = call.Admit(piece);
        return allowed.ok();
      };
      Status handled = Fill(Handle(call.backend(), next), response);
      REVISIT_TRY(allowed);
      REVISIT_TRY(call.CheckSiteIsStillHere());
      return handled;
    });
  }

 private:
  const Backend backend_;
};

}  // namespace revisit::server
