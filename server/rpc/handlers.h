#pragma once

#include <functional>

#include "algorithms/model/status.h"
#include "revisit/v1/service.pb.h"
#include "revisit/work/work.pb.h"
#include "server/rpc/backend.h"
#include "storage/database/records.h"

// One function for each RPC of service.proto and work.proto, free of gRPC: check, convert, call,
// reply.
namespace revisit::server {

template <typename Message>
struct Replies {
  std::function<Status(const Message&)> send;
  std::function<Status()> check;  // Fails once the client has gone, or its token was revoked.
};

// Fills in the next request. False at the stream's end, clean or not.
template <typename Message>
using Requests = std::function<bool(Message&)>;

template <typename Request>
storage::PageRequest PageOf(const Request& request) {
  return {request.page_size(), request.page_token()};
}

Result<v1::Site> Handle(const Backend& backend, const v1::CreateSiteRequest& request);
Result<v1::Site> Handle(const Backend& backend, const v1::GetSiteRequest& request);
Result<v1::ListSitesResponse> Handle(const Backend& backend, const v1::ListSitesRequest& request);
Result<v1::Site> Handle(const Backend& backend, const v1::UpdateSiteRequest& request);
Result<v1::Site> Handle(const Backend& backend, const v1::PutZoneRequest& request);
Result<v1::Site> Handle(const Backend& backend, const v1::DeleteZoneRequest& request);

Status Handle(const Backend& backend, const v1::ExportSiteRequest& request,
              const Replies<v1::ArchivePiece>& replies);
Result<v1::ArchiveSummary> Handle(const Backend& backend, const Requests<v1::ArchivePiece>& next);
Result<v1::DeleteSiteResponse> Handle(const Backend& backend, const v1::DeleteSiteRequest& request);

Result<v1::Session> Handle(const Backend& backend, const v1::CreateSessionRequest& request);
Result<v1::Session> Handle(const Backend& backend, const v1::GetSessionRequest& request);
Result<v1::Session> Handle(const Backend& backend, const v1::SealSessionRequest& request);
Result<v1::Session> Handle(const Backend& backend, const v1::SetInitialPoseRequest& request);
Result<v1::Session> Handle(const Backend& backend, const v1::SetVisitTimeRequest& request);
Result<v1::ListSessionsResponse> Handle(const Backend& backend,
                                        const v1::ListSessionsRequest& request);
Result<v1::DeleteSessionResponse> Handle(const Backend& backend,
                                         const v1::DeleteSessionRequest& request);
Result<v1::ListScansResponse> Handle(const Backend& backend, const v1::ListScansRequest& request);
Result<v1::ListLayersResponse> Handle(const Backend& backend, const v1::ListLayersRequest& request);
Result<v1::ListPosesResponse> Handle(const Backend& backend, const v1::ListPosesRequest& request);

Result<v1::UploadScansResponse> Handle(const Backend& backend,
                                       const Requests<v1::UploadScansRequest>& next);

Result<v1::ListDetectorsResponse> Handle(const Backend& backend,
                                         const v1::ListDetectorsRequest& request);

Result<v1::Job> Handle(const Backend& backend, const v1::StartJobRequest& request);
Result<v1::Job> Handle(const Backend& backend, const v1::GetJobRequest& request);
Result<v1::Job> Handle(const Backend& backend, const v1::CancelJobRequest& request);
Result<v1::ListJobsResponse> Handle(const Backend& backend, const v1::ListJobsRequest& request);
Status Handle(const Backend& backend, const v1::WatchJobRequest& request,
              const Replies<v1::Job>& replies);

Result<v1::ChangeSet> Handle(const Backend& backend, const v1::GetChangeSetRequest& request);
Result<v1::ListChangeSetsResponse> Handle(const Backend& backend,
                                          const v1::ListChangeSetsRequest& request);
Result<v1::ListChangesResponse> Handle(const Backend& backend,
                                       const v1::ListChangesRequest& request);
Status Handle(const Backend& backend, const v1::StreamPointsRequest& request,
              const Replies<v1::PointPiece>& replies);
Status Handle(const Backend& backend, const v1::StreamAttachmentsRequest& request,
              const Replies<v1::AttachmentPiece>& replies);

Result<v1::ListHistoryResponse> Handle(const Backend& backend,
                                       const v1::ListHistoryRequest& request);
Result<v1::Entry> Handle(const Backend& backend, const v1::GetEntryRequest& request);
Result<v1::Entry> Handle(const Backend& backend, const v1::ReviewEntryRequest& request);
Result<v1::Photo> Handle(const Backend& backend, const v1::GetEntryPhotoRequest& request);
Status Handle(const Backend& backend, const v1::WatchHistoryRequest& request,
              const Replies<v1::HistoryUpdate>& replies);
Status Handle(const Backend& backend, const v1::StreamEntryPointsRequest& request,
              const Replies<v1::PointPiece>& replies);

Result<v1::SiteMap> Handle(const Backend& backend, const v1::GetMapRequest& request);
Status Handle(const Backend& backend, const v1::StreamMapRequest& request,
              const Replies<v1::MapPiece>& replies);
Result<v1::ListObjectsResponse> Handle(const Backend& backend,
                                       const v1::ListObjectsRequest& request);
Status Handle(const Backend& backend, const v1::StreamObjectModelRequest& request,
              const Replies<v1::GeometryPiece>& replies);

Result<work::Assignment> Handle(const Backend& backend, const work::ClaimRequest& request);
Result<google::protobuf::Empty> Handle(const Backend& backend, const work::ReportRequest& request);
Result<work::Answer> Handle(const Backend& backend, const work::Question& question);
Result<work::Answer> Handle(const Backend& backend, const Requests<work::Parcel>& next);

}  // namespace revisit::server
