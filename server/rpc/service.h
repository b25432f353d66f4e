#pragma once

#include "revisit/v1/service.grpc.pb.h"
#include "server/rpc/call.h"
#include "server/rpc/handlers.h"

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
  REVISIT_UNARY(CreateSite, Site)
  REVISIT_UNARY(GetSite, Site)
  REVISIT_UNARY(ListSites, ListSitesResponse)
  REVISIT_UNARY(CreateSession, Session)
  REVISIT_UNARY(GetSession, Session)
  REVISIT_UNARY(ListSessions, ListSessionsResponse)
  REVISIT_UNARY(ListScans, ListScansResponse)
  REVISIT_UNARY(SealSession, Session)
  REVISIT_UNARY(SetInitialPose, Session)
  REVISIT_UNARY(DeleteSession, DeleteSessionResponse)
  REVISIT_UNARY(ListDetectors, ListDetectorsResponse)
  REVISIT_UNARY(StartJob, Job)
  REVISIT_UNARY(GetJob, Job)
  REVISIT_UNARY(CancelJob, Job)
  REVISIT_UNARY(ListJobs, ListJobsResponse)
  REVISIT_UNARY(GetChangeSet, ChangeSet)
  REVISIT_UNARY(ListChangeSets, ListChangeSetsResponse)
  REVISIT_UNARY(ListChanges, ListChangesResponse)
  REVISIT_UNARY(ListLayers, ListLayersResponse)
  REVISIT_UNARY(GetMap, SiteMap)
  REVISIT_UNARY(ListObjects, ListObjectsResponse)
#undef REVISIT_UNARY

  grpc::Status UploadScans(grpc::ServerContext* context,
                           grpc::ServerReader<v1::UploadScansRequest>* reader,
                           v1::UploadScansResponse* response) override {
    return ServeUpload("UploadScans", context, reader, response);
  }

  grpc::Status WatchJob(grpc::ServerContext* context, const v1::WatchJobRequest* request,
                        grpc::ServerWriter<v1::Job>* writer) override {
    return ServeStream("WatchJob", context, *request, writer);
  }

  grpc::Status StreamPoints(grpc::ServerContext* context, const v1::StreamPointsRequest* request,
                            grpc::ServerWriter<v1::PointPiece>* writer) override {
    return ServeStream("StreamPoints", context, *request, writer);
  }

  grpc::Status StreamAttachments(grpc::ServerContext* context,
                                 const v1::StreamAttachmentsRequest* request,
                                 grpc::ServerWriter<v1::AttachmentPiece>* writer) override {
    return ServeStream("StreamAttachments", context, *request, writer);
  }

  grpc::Status StreamMap(grpc::ServerContext* context, const v1::StreamMapRequest* request,
                         grpc::ServerWriter<v1::MapPiece>* writer) override {
    return ServeStream("StreamMap", context, *request, writer);
  }

  grpc::Status StreamObjectModel(grpc::ServerContext* context,
                                 const v1::StreamObjectModelRequest* request,
                                 grpc::ServerWriter<v1::GeometryPiece>* writer) override {
    return ServeStream("StreamObjectModel", context, *request, writer);
  }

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
