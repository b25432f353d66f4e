#include "server/cluster/remote_attempts.h"
#include "server/rpc/handlers.h"

namespace revisit::server {
namespace {

Status CheckLends(const Backend& backend) {
  if (backend.remote_attempts != nullptr) return {};
  return FailedPrecondition("this server lends no jobs: it runs without --nats");
}

}  // namespace

Result<work::Assignment> Handle(const Backend& backend, const work::ClaimRequest& request) {
  REVISIT_TRY(CheckLends(backend));
  return backend.remote_attempts->Claim(request);
}

Result<google::protobuf::Empty> Handle(const Backend& backend, const work::ReportRequest& request) {
  REVISIT_TRY(CheckLends(backend));
  REVISIT_TRY(backend.remote_attempts->Report(request));
  return google::protobuf::Empty();
}

Result<work::Answer> Handle(const Backend& backend, const work::Question& question) {
  REVISIT_TRY(CheckLends(backend));
  return backend.remote_attempts->Ask(question);
}

Result<work::Answer> Handle(const Backend& backend, const Requests<work::Parcel>& next) {
  work::Parcel first;
  if (!next(first)) return InvalidArgument("the delivery is empty");
  REVISIT_TRY(CheckLends(backend));
  return backend.remote_attempts->Deliver(std::move(first), next);
}

}  // namespace revisit::server
