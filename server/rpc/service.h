#pragma once

#include "revisit/v1/service.grpc.pb.h"
#include "revisit/work/work.grpc.pb.h"
#include "server/rpc/bindings.h"
#include "server/rpc/methods.h"

namespace revisit::server {

// The public API.
class Service final : public v1::Revisit::Service, Bindings {
 public:
  explicit Service(const Backend& backend) : Bindings(backend) {}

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

  grpc::Status ImportSite(grpc::ServerContext* context,
                          grpc::ServerReader<v1::ArchivePiece>* reader,
                          v1::ArchiveSummary* summary) override {
    return ServeUpload("ImportSite", context, reader, summary);
  }
  grpc::Status ExportSite(grpc::ServerContext* context, const v1::ExportSiteRequest* request,
                          grpc::ServerWriter<v1::ArchivePiece>* writer) override {
    return ServeStream("ExportSite", context, *request, writer);
  }
};

// What remote workers call.
class WorkService final : public work::Work::Service, Bindings {
 public:
  explicit WorkService(const Backend& backend) : Bindings(backend) {}

  grpc::Status Claim(grpc::ServerContext* context, const work::ClaimRequest* request,
                     work::Assignment* assignment) override {
    return ServeUnary("Claim", context, *request, assignment);
  }
  grpc::Status Report(grpc::ServerContext* context, const work::ReportRequest* request,
                      google::protobuf::Empty* nothing) override {
    return ServeUnary("Report", context, *request, nothing);
  }
  grpc::Status Ask(grpc::ServerContext* context, const work::Question* question,
                   work::Answer* answer) override {
    return ServeUnary("Ask", context, *question, answer);
  }
  grpc::Status Deliver(grpc::ServerContext* context, grpc::ServerReader<work::Parcel>* reader,
                       work::Answer* answer) override {
    return ServeUpload("Deliver", context, reader, answer);
  }
};

}  // namespace revisit::server
