#include "server/jobs/site_messages.h"

#include "proto/geometry.h"
#include "proto/internal/alignments.h"
#include "proto/timestamps.h"

namespace revisit::server {

Result<std::vector<SealedSession>> SealedSessionsOf(const work::SealedSessions& message) {
  std::vector<SealedSession> sealed;
  for (const work::SealedSessions::One& listed : message.sessions()) {
    const v1::Session& session = listed.record().session();
    REVISIT_ASSIGN(const int64_t time_ns, proto::ToNanoseconds(session.visit_time()));
    SealedSession& one =
        sealed.emplace_back(SealedSession{.name = session.name(),
                                          .uid = session.uid(),
                                          .time_ns = time_ns,
                                          .robot = session.robot(),
                                          .scans_dropped = session.scans_dropped(),
                                          .weighed = session.has_standing(),
                                          .flagged = session.standing().flagged(),
                                          .set_aside = session.standing().set_aside()});
    one.is_survey =
        !session.sensors().empty() && session.sensors(0).kind() == v1::SENSOR_KIND_SURVEY;
    if (listed.has_unplaceable()) one.unplaceable = listed.unplaceable().message();
    for (const v1::Detection& detection : listed.record().detections()) {
      one.detections.push_back(
          {detection.detector(), {detection.options().begin(), detection.options().end()}});
    }
  }
  return sealed;
}

Result<Session> SessionOf(work::OpenedSession opened, proto::FetchScan fetch,
                          std::shared_ptr<LayerStore> layers) {
  const v1::Session& stored = opened.record().session();
  Session session{.name = stored.name(), .layers = std::move(layers)};
  if (stored.has_initial_site_from_session()) {
    REVISIT_ASSIGN(session.initial_T_site_session,
                   proto::FromProto(stored.initial_site_from_session()));
  }
  session.placement = static_cast<Placement>(stored.placement());
  if (opened.shared_frame())
    session.placement = std::max(session.placement, Placement::kSharedFrame);
  if (opened.record().has_former_site_from_session()) {
    REVISIT_ASSIGN(session.initial_T_site_session,
                   proto::FromProto(opened.record().former_site_from_session()));
  }
  if (opened.has_alignment()) session.alignment = proto::FromProto(opened.alignment());
  auto& layouts = *opened.mutable_scans();
  REVISIT_ASSIGN(session.scans, proto::OpenListedScans(stored.sensors(),
                                                       {std::make_move_iterator(layouts.begin()),
                                                        std::make_move_iterator(layouts.end())},
                                                       std::move(fetch)));
  return session;
}

work::Failure FailureOf(const Status& status) {
  work::Failure failure;
  failure.set_code(static_cast<int>(status.code()));
  failure.set_message(status.message());
  return failure;
}

Status StatusOf(const work::Failure& failure) {
  const bool is_known =
      failure.code() > 0 && failure.code() <= static_cast<int>(StatusCode::kUnauthenticated);
  return {is_known ? static_cast<StatusCode>(failure.code()) : StatusCode::kUnknown,
          failure.message()};
}

work::LayerName LayerNameOf(const std::string& session, const LayerKey& key) {
  work::LayerName name;
  name.set_session(session);
  name.set_method(key.method);
  name.set_version(key.version);
  name.set_options(key.options);
  return name;
}

LayerKey LayerKeyOf(const work::LayerName& name) {
  return {name.method(), name.version(), name.options()};
}

}  // namespace revisit::server
