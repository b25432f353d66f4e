// The part of Client that is about detectors, jobs and their change sets.
#include <algorithm>
#include <random>
#include <thread>

#include "algorithms/model/text.h"
#include "client/sdk/client.h"
#include "client/sdk/connection.h"
#include "proto/change_sets.h"
#include "proto/jobs.h"

namespace revisit::sdk {
namespace {

using Stub = Connection::Stub;

template <typename Request>
Result<Request> AboutJob(const std::string& site, const std::string& job) {
  REVISIT_TRY(proto::ValidateName(job).Within("job"));
  Request request;
  request.set_site(site);
  request.set_job(job);
  return request;
}

template <typename Request>
Request AboutChangeSet(const std::string& site, const std::string& change_set) {
  Request request;
  request.set_site(site);
  request.set_change_set(change_set);
  return request;
}

template <typename Request, typename Piece>
Status ReadPieces(Connection& connection,
                  std::unique_ptr<grpc::ClientReader<Piece>> (Stub::*stream)(grpc::ClientContext*,
                                                                             const Request&),
                  const std::string& site, const std::string& change_set,
                  std::vector<Piece>& pieces) {
  const auto request = AboutChangeSet<Request>(site, change_set);
  return connection.Retry(&site, [&](grpc::ClientContext& context) {
    pieces.clear();
    const auto reader = (connection.stub().*stream)(&context, request);
    for (Piece piece; reader->Read(&piece);) pieces.emplace_back().Swap(&piece);
    return reader->Finish();
  });
}

// Protobuf refuses text that is not UTF-8, without saying which.
bool AreText(const google::protobuf::Map<std::string, std::string>& options) {
  return std::ranges::all_of(
      options, [](const auto& one) { return IsUtf8(one.first) && IsUtf8(one.second); });
}

Status CheckText(const v1::Comparison& comparison) {
  REVISIT_TRY(proto::ValidateName(comparison.before()).Within("before"));
  REVISIT_TRY(proto::ValidateName(comparison.after()).Within("after"));
  for (const std::string& name : comparison.between()) {
    REVISIT_TRY(proto::ValidateName(name).Within("between"));
  }
  const bool is_text = IsUtf8(comparison.detector()) && AreText(comparison.options());
  return is_text ? Status() : InvalidArgument("the detector and its options must be UTF-8 text");
}

v1::StartJobRequest NewJobRequest(const std::string& site) {
  std::random_device random;
  std::string id;
  for (int digit = 0; digit < 32; ++digit) id += "0123456789abcdef"[random() % 16];
  v1::StartJobRequest request;
  request.set_site(site);
  request.set_request_id(id);
  return request;
}

}  // namespace

Result<std::vector<v1::Detector>> Client::ListDetectors() const {
  return connection_->List<v1::Detector>(&Stub::ListDetectors, {},
                                         &v1::ListDetectorsResponse::detectors);
}

Result<v1::Job> Client::StartJob(const std::string& site, const v1::Comparison& comparison) const {
  REVISIT_TRY(CheckText(comparison));
  v1::StartJobRequest request = NewJobRequest(site);
  *request.mutable_comparison() = comparison;
  return connection_->Call(&Stub::StartJob, request);
}

Result<v1::Job> Client::StartJob(const std::string& site, const v1::Mapping& mapping) const {
  if (!AreText(mapping.options())) return InvalidArgument("the map's options must be UTF-8 text");
  v1::StartJobRequest request = NewJobRequest(site);
  *request.mutable_mapping() = mapping;
  return connection_->Call(&Stub::StartJob, request);
}

Result<v1::Job> Client::StartJob(const std::string& site, const v1::Upkeep& upkeep) const {
  v1::StartJobRequest request = NewJobRequest(site);
  *request.mutable_upkeep() = upkeep;
  return connection_->Call(&Stub::StartJob, request);
}

Result<v1::Job> Client::GetJob(const std::string& site, const std::string& job) const {
  REVISIT_ASSIGN(const auto request, AboutJob<v1::GetJobRequest>(site, job));
  return connection_->Call(&Stub::GetJob, request);
}

Result<v1::Job> Client::CancelJob(const std::string& site, const std::string& job) const {
  REVISIT_ASSIGN(const auto request, AboutJob<v1::CancelJobRequest>(site, job));
  return connection_->Call(&Stub::CancelJob, request);
}

Result<std::vector<v1::Job>> Client::ListJobs(const std::string& site) const {
  v1::ListJobsRequest request;
  request.set_site(site);
  return connection_->List<v1::Job>(&Stub::ListJobs, request, &v1::ListJobsResponse::jobs);
}

Result<v1::Job> Client::WaitForJob(const std::string& site, const std::string& job,
                                   const std::function<void(const v1::Job&)>& on_update) const {
  REVISIT_ASSIGN(const auto request, AboutJob<v1::WatchJobRequest>(site, job));
  v1::Job latest;
  const auto watch = [&](grpc::ClientContext& context) {
    const auto reader = connection_->stub().WatchJob(&context, request);
    bool has_heard = false;
    for (v1::Job update; reader->Read(&update); has_heard = true) {
      latest = update;
      if (on_update) on_update(latest);
    }
    // A stream that worked for a while is not a failure: the next one starts with fresh patience.
    const grpc::Status status = reader->Finish();
    const bool was_cut = IsUnreachable(status) || status.error_code() == grpc::DEADLINE_EXCEEDED;
    return has_heard && was_cut ? grpc::Status::OK : status;
  };
  while (true) {
    REVISIT_TRY(connection_->Retry(&site, watch));
    if (proto::HasEnded(latest)) return latest;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

Result<std::vector<v1::ChangeSet>> Client::ListChangeSets(const std::string& site,
                                                          const std::string& newer_than) const {
  v1::ListChangeSetsRequest request;
  request.set_site(site);
  request.set_newer_than(newer_than);
  return connection_->List<v1::ChangeSet>(&Stub::ListChangeSets, request,
                                          &v1::ListChangeSetsResponse::change_sets);
}

Result<std::vector<v1::Change>> Client::ListChanges(const std::string& site,
                                                    const std::string& change_set) const {
  const auto request = AboutChangeSet<v1::ListChangesRequest>(site, change_set);
  return connection_->List<v1::Change>(&Stub::ListChanges, request,
                                       &v1::ListChangesResponse::changes);
}

Result<ChangeSet> Client::ReadChangeSet(const std::string& site,
                                        const std::string& change_set) const {
  proto::ChangeSetParts parts;
  REVISIT_ASSIGN(parts.summary,
                 connection_->Call(&Stub::GetChangeSet,
                                   AboutChangeSet<v1::GetChangeSetRequest>(site, change_set)));
  REVISIT_ASSIGN(parts.changes, ListChanges(site, change_set));
  REVISIT_TRY(ReadPieces(*connection_, &Stub::StreamPoints, site, change_set, parts.points));
  if (!parts.summary.attachments().empty()) {
    REVISIT_TRY(
        ReadPieces(*connection_, &Stub::StreamAttachments, site, change_set, parts.attachments));
  }
  return proto::FromProto(parts);
}

Status JobOutcome(const v1::Job& job) {
  if (job.state() == v1::JOB_STATE_SUCCEEDED) return {};
  if (job.state() == v1::JOB_STATE_CANCELLED)
    return Cancelled("job " + job.id() + " was cancelled");
  if (job.state() != v1::JOB_STATE_FAILED)
    return FailedPrecondition("job " + job.id() + " has not ended");
  const int code = job.error().code();
  return {code == 0 ? StatusCode::kUnknown : static_cast<StatusCode>(code), job.error().message()};
}

}  // namespace revisit::sdk
