#include "proto/geometry.h"
#include "proto/names.h"
#include "proto/sensors.h"
#include "proto/timestamps.h"
#include "server/rpc/handlers.h"
#include "server/telemetry/log.h"
#include "storage/sessions/alignments.h"
#include "storage/sessions/layers.h"
#include "storage/sessions/scans.h"
#include "storage/sessions/set_aside.h"
#include "storage/sessions/sites.h"

namespace revisit::server {

Result<v1::Session> Handle(const Backend& backend, const v1::CreateSessionRequest& request) {
  REVISIT_TRY(proto::ValidateName(request.session()).Within("session"));
  if (!request.robot().empty()) REVISIT_TRY(proto::ValidateName(request.robot()).Within("robot"));
  REVISIT_TRY(proto::ToNanoseconds(request.visit_time()).status().Within("visit_time"));
  REVISIT_TRY(proto::FromProto(request.sensors()).status());
  if (!v1::Placement_IsValid(request.placement()))
    return InvalidArgument("placement: this server does not know that value");
  v1::CreateSessionRequest named = request;
  // Only an admin may upload on a robot's behalf.
  if (backend.caller.role != Role::kAdmin || request.robot().empty())
    named.set_robot(backend.caller.name);
  return storage::CreateSession(backend.store, named);
}

Result<v1::Session> Handle(const Backend& backend, const v1::GetSessionRequest& request) {
  REVISIT_ASSIGN(const auto record,
                 storage::GetSession(backend.store, {request.site(), request.session()}));
  return record.session();
}

Result<v1::Session> Handle(const Backend& backend, const v1::SealSessionRequest& request) {
  const storage::SessionRef ref{request.site(), request.session(), request.session_uid()};
  REVISIT_ASSIGN(v1::Session session,
                 storage::SealSession(backend.store, ref, request.scan_count()));
  Log(LogLevel::kInfo, "session sealed",
      {{"site", ref.site}, {"session", ref.name}, {"robot", session.robot()}});
  if (session.standing().set_aside()) {
    Log(LogLevel::kWarning, "session set aside",
        {{"site", ref.site}, {"session", ref.name}, {"error", session.standing().problem()}});
  }
  backend.jobs.SubmitUpkeep(ref.site);
  return session;
}

Result<v1::Session> Handle(const Backend& backend, const v1::SetInitialPoseRequest& request) {
  REVISIT_TRY(proto::FromProto(request.site_from_session()).status().Within("site_from_session"));
  REVISIT_ASSIGN(v1::Session session,
                 storage::SetInitialPose(backend.store, {request.site(), request.session()},
                                         request.site_from_session()));
  backend.jobs.SubmitUpkeep(request.site());
  return session;
}

Result<v1::Session> Handle(const Backend& backend, const v1::SetVisitTimeRequest& request) {
  if (!request.has_visit_time()) return InvalidArgument("visit_time: is required");
  REVISIT_TRY(proto::ToNanoseconds(request.visit_time()).status().Within("visit_time"));
  const storage::SessionRef ref{request.site(), request.session()};
  REVISIT_ASSIGN(v1::Session session,
                 storage::SetVisitTime(backend.store, ref, request.visit_time()));
  Log(LogLevel::kInfo, "visit time set",
      {{"site", ref.site}, {"session", ref.name}, {"caller", backend.caller.name}});
  backend.jobs.SubmitUpkeep(ref.site);
  return session;
}

Result<v1::ListSessionsResponse> Handle(const Backend& backend,
                                        const v1::ListSessionsRequest& request) {
  REVISIT_ASSIGN(const auto page,
                 storage::ListSessions(backend.store, request.site(), PageOf(request)));
  v1::ListSessionsResponse response;
  for (const auto& record : page.records) *response.add_sessions() = record.session();
  response.set_next_page_token(page.next_token);
  return response;
}

Result<v1::DeleteSessionResponse> Handle(const Backend& backend,
                                         const v1::DeleteSessionRequest& request) {
  const storage::SessionRef ref{request.site(), request.session(), request.session_uid()};
  REVISIT_TRY(storage::GetSite(backend.store, ref.site).status());
  const auto job_ids = storage::DeleteSession(backend.store, ref);
  if (storage::IsMissing(job_ids) && !ref.uid.empty()) return v1::DeleteSessionResponse();
  REVISIT_TRY(job_ids.status());
  for (const std::string& id : *job_ids) backend.jobs.Withdraw(ref.site, id);
  Log(LogLevel::kInfo, "session deleted", {{"site", ref.site}, {"session", ref.name}});
  backend.jobs.SubmitUpkeep(ref.site);
  return v1::DeleteSessionResponse();
}

Result<v1::ListScansResponse> Handle(const Backend& backend, const v1::ListScansRequest& request) {
  REVISIT_ASSIGN(
      const auto page,
      storage::ListScans(backend.store, {request.site(), request.session()}, PageOf(request)));
  v1::ListScansResponse response;
  response.mutable_scans()->Add(page.records.begin(), page.records.end());
  response.set_next_page_token(page.next_token);
  return response;
}

Result<v1::ListLayersResponse> Handle(const Backend& backend,
                                      const v1::ListLayersRequest& request) {
  REVISIT_ASSIGN(
      const auto page,
      storage::ListLayers(backend.store, {request.site(), request.session()}, PageOf(request)));
  v1::ListLayersResponse response;
  response.mutable_layers()->Add(page.records.begin(), page.records.end());
  response.set_next_page_token(page.next_token);
  return response;
}

}  // namespace revisit::server
