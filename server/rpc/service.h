#pragma once

#include "revisit/v1/service.grpc.pb.h"
#include "server/guarded.h"
#include "server/rpc/handlers.h"
#include "server/rpc/reply_status.h"

namespace revisit::server {

// Binds each RPC to its Handle() function. Every call passes through Serve().
class Service final : public v1::Revisit::Service {
 public:
  explicit Service(const Backend& backend) : backend_(backend) {}

#define REVISIT_UNARY(Method, Response)                                                            \
  grpc::Status Method(grpc::ServerContext*, const v1::Method##Request* request,                    \
                      v1::Response* response) override {                                           \
    return Serve<v1::Method##Request>(#Method,                                                     \
                                      [&] { return Fill(Handle(backend_, *request), response); }); \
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

  grpc::Status UploadScans(grpc::ServerContext*, grpc::ServerReader<v1::UploadScansRequest>* reader,
                           v1::UploadScansResponse* response) override {
    const Requests<v1::UploadScansRequest> next = [reader](auto& piece) {
      return reader->Read(&piece);
    };
    return Serve<v1::UploadScansRequest>("UploadScans",
                                         [&] { return Fill(Handle(backend_, next), response); });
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

  template <typename Request>
  grpc::Status Serve(const char* method, const std::function<Status()>& handle) {
    const auto start = std::chrono::steady_clock::now();
    const Status status = Guarded(handle);
    backend_.metrics.CountRpc(method, status.code(), std::chrono::steady_clock::now() - start);
    return ReplyStatus(method, status, *Request::descriptor());
  }

  template <typename Request, typename Reply>
  grpc::Status ServeStream(const char* method, grpc::ServerContext* context, const Request& request,
                           grpc::ServerWriter<Reply>* writer) {
    const auto gone_unless = [](bool there) {
      return there ? Status() : Cancelled("the client has gone");
    };
    const Replies<Reply> replies{
        .send = [&](const Reply& reply) { return gone_unless(writer->Write(reply)); },
        .check = [&] { return gone_unless(!context->IsCancelled()); }};
    return Serve<Request>(method, [&] { return Handle(backend_, request, replies); });
  }

  const Backend backend_;
};

}  // namespace revisit::server
