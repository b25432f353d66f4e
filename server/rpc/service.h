#pragma once

#include "revisit/v1/service.grpc.pb.h"
#include "server/rpc/call.h"
#include "server/rpc/handlers.h"
#include "server/rpc/methods.h"

namespace revisit::server {

// Binds each RPC to its Handle() function. Every call passes through Call::Serve().
class Service final : public v1::Revisit::Service {
 public:
  explicit Service(const Backend& backend) : backend_(backend) {}

#define REVISIT_UNARY(Method, Response)                                                 \
  grpc::Status Method(grpc::ServerContext* context, const v1::Method##Request* request, \
                      v1::Response* response) override {                                \
    return ServeUnary(#Method, context, *request, response);                            \
  }
  REVISIT_UNARY_METHODS(REVISIT_UNARY)
#undef REVISIT_UNARY

  grpc::Status UploadScans(grpc::ServerContext* context,
                           grpc::ServerReader<v1::UploadScansRequest>* reader,
                           v1::UploadScansResponse* response) override {
    return ServeUpload("UploadScans", context, reader, response);
  }

#define REVISIT_STREAM(Method, Reply)                                                   \
  grpc::Status Method(grpc::ServerContext* context, const v1::Method##Request* request, \
                      grpc::ServerWriter<v1::Reply>* writer) override {                 \
    return ServeStream(#Method, context, *request, writer);                             \
  }
  REVISIT_READING_METHODS(REVISIT_STREAM)
  REVISIT_WATCHING_METHODS(REVISIT_STREAM)
#undef REVISIT_STREAM

 private:
  template <typename Response>
  static Status Fill(Result<Response> result, Response* response) {
    REVISIT_ASSIGN(*response, std::move(result));
    return {};
  }

  template <typename Request, typename Response>
  grpc::Status ServeUnary(const char* method, grpc::ServerContext* context, const Request& request,
                          Response* response) {
    return Call::Serve(backend_, method, *context, request, [&](const Call& call) {
      REVISIT_TRY(call.Authorize(request));
      return Fill(Handle(call.backend(), request), response);
    });
  }

  template <typename Request, typename Reply>
  grpc::Status ServeStream(const char* method, grpc::ServerContext* context, const Request& request,
                           grpc::ServerWriter<Reply>* writer) {
    return Call::Serve(backend_, method, *context, request, [&](const Call& call) {
      REVISIT_TRY(call.Authorize(request));
      const auto go_on_if = [&](bool client_is_there) {
        return client_is_there ? call.CheckToken() : Cancelled("the client has gone");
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
    return Call::Serve(backend_, method, *context, Request(), [&](const Call& call) {
      Status allowed;
      const Requests<Request> next = [&, is_first = true](Request& piece) mutable {
        if (!allowed.ok() || !reader->Read(&piece)) return false;
        allowed = call.CheckToken();
        if (allowed.ok() && std::exchange(is_first, false)) allowed = call.Authorize(piece);
        return allowed.ok();
      };
      const Status handled = Fill(Handle(call.backend(), next), response);
      return allowed.ok() ? handled : allowed;
    });
  }

  const Backend backend_;
};

}  // namespace revisit::server
