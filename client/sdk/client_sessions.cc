// The part of Client that is about sites and sessions.
#include "client/sdk/client.h"
#include "client/sdk/connection.h"
#include "proto/geometry.h"
#include "proto/scans.h"
#include "proto/sensors.h"
#include "proto/timestamps.h"

namespace revisit::sdk {
namespace {

using Stub = Connection::Stub;

constexpr size_t kPieceBytes = 1 << 20;
constexpr size_t kSlowestLinkBytesPerMs = 16;

template <typename Request>
Request AboutSession(const std::string& site, const std::string& session) {
  Request request;
  request.set_site(site);
  request.set_session(session);
  return request;
}

// `piece` carries the scan's description. False if the stream has broken.
bool WritePieces(const Scan& scan, v1::UploadScansRequest& piece,
                 grpc::ClientWriter<v1::UploadScansRequest>& writer) {
  const auto send = [&] {
    const bool sent = writer.Write(piece);
    piece.Clear();
    return sent;
  };
  for (std::string_view rest : proto::DataParts(scan.data)) {
    while (!rest.empty()) {
      if (piece.data().size() == kPieceBytes && !send()) return false;
      const std::string_view next = rest.substr(0, kPieceBytes - piece.data().size());
      piece.mutable_data()->append(next);
      rest.remove_prefix(next.size());
    }
  }
  return send();
}

}  // namespace

Client::Client(ClientOptions options)
    : connection_(std::make_shared<Connection>(std::move(options))) {}

Result<v1::Session> Client::OpenSession(const SessionSpec& spec) const {
  REVISIT_TRY(proto::ValidateName(spec.name).Within("session"));
  if (!spec.robot.empty()) REVISIT_TRY(proto::ValidateName(spec.robot).Within("robot"));
  auto request = AboutSession<v1::CreateSessionRequest>(spec.site, spec.name);
  request.set_robot(spec.robot);
  request.set_placement(static_cast<v1::Placement>(spec.placement));
  if (spec.time_ns) *request.mutable_visit_time() = proto::ToTimestamp(*spec.time_ns);
  for (const Sensor& sensor : spec.sensors) {
    REVISIT_TRY(ValidateSensor(sensor).Within("sensor " + proto::Quoted(sensor.name)));
    *request.add_sensors() = proto::ToProto(sensor);
  }
  REVISIT_TRY(proto::FromProto(request.sensors()).status());

  REVISIT_TRY(CreateSite(spec.site).status());
  return connection_->Call(&Stub::CreateSession, request);
}

Status Client::UploadScans(const v1::Session& session, int64_t first_index,
                           std::span<const Scan> scans) const {
  if (scans.empty()) return {};
  size_t bytes = 0;
  for (const Scan& scan : scans) bytes += proto::DataSize(scan.data);

  v1::UploadScansResponse response;
  const auto attempt = [&](grpc::ClientContext& context) {
    const auto writer = connection_->stub().UploadScans(&context, &response);
    auto piece = AboutSession<v1::UploadScansRequest>(session.site(), session.name());
    piece.set_session_uid(session.uid());
    for (size_t offset = 0; offset < scans.size(); ++offset) {
      piece.set_index(first_index + static_cast<int64_t>(offset));
      *piece.mutable_scan() = proto::ToProto(scans[offset]);
      if (!WritePieces(scans[offset], piece, *writer)) break;
    }
    writer->WritesDone();
    return writer->Finish();
  };
  REVISIT_TRY(connection_->Retry(&session.site(), attempt,
                                 std::chrono::milliseconds(bytes / kSlowestLinkBytesPerMs)));
  if (response.scan_count() >= first_index + std::ssize(scans)) return {};
  return DataLoss("the server holds fewer scans than were sent");
}

Result<v1::Session> Client::SealSession(const v1::Session& session, int64_t scan_count) const {
  auto request = AboutSession<v1::SealSessionRequest>(session.site(), session.name());
  request.set_session_uid(session.uid());
  request.set_scan_count(scan_count);
  return connection_->Call(&Stub::SealSession, request);
}

Result<v1::Session> Client::SetInitialPose(const std::string& site, const std::string& session,
                                           const Eigen::Isometry3d& T_site_session) const {
  auto request = AboutSession<v1::SetInitialPoseRequest>(site, session);
  *request.mutable_site_from_session() = proto::ToProto(T_site_session);
  return connection_->Call(&Stub::SetInitialPose, request);
}

Result<v1::Session> Client::SetVisitTime(const v1::Session& session, int64_t time_ns) const {
  auto request = AboutSession<v1::SetVisitTimeRequest>(session.site(), session.name());
  *request.mutable_visit_time() = proto::ToTimestamp(time_ns);
  return connection_->Call(&Stub::SetVisitTime, request);
}

Result<v1::Session> Client::GetSession(const std::string& site, const std::string& session) const {
  REVISIT_TRY(proto::ValidateName(session).Within("session"));
  return connection_->Call(&Stub::GetSession, AboutSession<v1::GetSessionRequest>(site, session));
}

Result<std::vector<v1::Session>> Client::ListSessions(const std::string& site) const {
  v1::ListSessionsRequest request;
  request.set_site(site);
  return connection_->List<v1::Session>(&Stub::ListSessions, request,
                                        &v1::ListSessionsResponse::sessions);
}

Result<std::vector<v1::ListedScan>> Client::ListScans(const v1::Session& session) const {
  const auto request = AboutSession<v1::ListScansRequest>(session.site(), session.name());
  return connection_->List<v1::ListedScan>(&Stub::ListScans, request,
                                           &v1::ListScansResponse::scans);
}

Result<std::vector<v1::Layer>> Client::ListLayers(const v1::Session& session) const {
  const auto request = AboutSession<v1::ListLayersRequest>(session.site(), session.name());
  return connection_->List<v1::Layer>(&Stub::ListLayers, request, &v1::ListLayersResponse::layers);
}

Status Client::DeleteSession(const v1::Session& session) const {
  auto request = AboutSession<v1::DeleteSessionRequest>(session.site(), session.name());
  request.set_session_uid(session.uid());
  return connection_->Call(&Stub::DeleteSession, request).status();
}

}  // namespace revisit::sdk
