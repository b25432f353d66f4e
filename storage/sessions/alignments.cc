#include "storage/sessions/alignments.h"

#include "proto/geometry.h"
#include "proto/internal/alignments.h"
#include "proto/names.h"
#include "storage/database/keys.h"
#include "storage/jobs/jobs.h"
#include "storage/results/maps.h"
#include "storage/sessions/scans.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

// Whether alignment has put the session's first scan about where this pose would.
Result<bool> IsRoughlyAt(const Store& store, const v1::Session& session, const Alignment& alignment,
                         const v1::Pose& site_from_session) {
  constexpr double kRoughlyM = 2;
  constexpr double kRoughlyRad = 0.5;
  REVISIT_ASSIGN(const auto scans, OpenScans(store, session));
  REVISIT_ASSIGN(const Eigen::Isometry3d T_site_session, proto::FromProto(site_from_session));
  const ScanHeader& first = scans->headers().front();
  const Eigen::Isometry3d asked = T_site_session *
                                  first.T_session_body.value_or(Eigen::Isometry3d::Identity()) *
                                  scans->sensors()[first.sensor].T_body_sensor;
  const Eigen::Isometry3d error = asked.inverse() * alignment.T_site_sensor.front();
  return error.translation().norm() < kRoughlyM &&
         Eigen::AngleAxisd(error.linear()).angle() < kRoughlyRad;
}

}  // namespace

Status PutAlignment(Store& store, const SessionRef& ref, const Alignment& alignment) {
  const auto site_lock = store.LockSite(ref.site);
  const auto session_lock = store.LockSession(ref.site, ref.name);
  REVISIT_ASSIGN(stored::SessionRecord record, GetSession(store, ref));
  const stored::AlignmentRecord aligned = proto::ToProto(alignment);
  *record.mutable_session()->mutable_warnings() = aligned.warnings();
  Batch batch;
  batch.PutRecord(keys::Session(ref.site, ref.name), record);
  batch.PutRecord(keys::Alignment(ref.site, ref.uid), aligned);
  batch.DeleteRecord(keys::Unplaceable(ref.site, ref.uid));
  return store.database().Commit(batch);
}

Result<std::optional<Alignment>> GetAlignment(const Store& store, const SessionRef& ref) {
  const auto record =
      ReadRecord<stored::AlignmentRecord>(store, keys::Alignment(ref.site, ref.uid));
  if (IsMissing(record)) return std::optional<Alignment>();
  REVISIT_TRY(record.status());
  return std::optional(proto::FromProto(*record));
}

Result<v1::Session> SetInitialPose(Store& store, const SessionRef& ref,
                                   const v1::Pose& site_from_session) {
  const auto site_lock = store.LockSite(ref.site);
  const auto session_lock = store.LockSession(ref.site, ref.name);
  REVISIT_ASSIGN(stored::SessionRecord record, GetSession(store, ref));
  v1::Session& session = *record.mutable_session();
  if (session.initial_site_from_session().SerializeAsString() ==
      site_from_session.SerializeAsString())
    return session;
  REVISIT_ASSIGN(const auto alignment, GetAlignment(store, RefOf(session)));
  if (alignment) {
    REVISIT_ASSIGN(const bool as_asked, IsRoughlyAt(store, session, *alignment, site_from_session));
    if (as_asked) return session;
    return FailedPrecondition(
        "session: " + proto::Quoted(ref.name) +
        " is aligned already; to place it elsewhere, delete it and upload it again");
  }
  *session.mutable_initial_site_from_session() = site_from_session;
  Batch batch;
  batch.PutRecord(keys::Session(ref.site, ref.name), record);
  batch.DeleteRecord(keys::Unplaceable(ref.site, session.uid()));
  if (session.state() == v1::SESSION_STATE_SEALED) {
    REVISIT_ASSIGN(stored::SiteRecord site, GetSite(store, ref.site));
    REVISIT_TRY(QueueUpkeep(store, site, batch));
    batch.PutRecord(keys::Site(ref.site), site);
  }
  REVISIT_TRY(store.database().Commit(batch));
  return session;
}

Status ForgetAlignments(Store& store, const std::string& site) {
  const auto lock = store.LockSite(site);
  REVISIT_ASSIGN(const auto records, ListSealedSessions(store, site));
  Batch batch;
  for (const stored::SessionRecord& record : records) {
    if (record.session().scans_dropped())
      return FailedPrecondition("site: it has lost scans, so it cannot be aligned anew");
    batch.DeleteRecord(keys::Alignment(site, record.session().uid()));
    for (const Family family : {Family::kRecords, Family::kDerived})
      batch.DeletePrefix(family, keys::Layers(site, record.session().uid()));
  }
  batch.DeletePrefix(Family::kRecords, keys::Unplaceables(site));
  DeleteMaps(site, batch);
  return store.database().Commit(batch);
}

Status MarkUnplaceable(Store& store, const SessionRef& ref, const Status& why) {
  Batch batch;
  batch.Put(Family::kRecords, keys::Unplaceable(ref.site, ref.uid), why.message());
  return CommitToSession(store, ref, batch, Durability::kRebuildable);
}

Result<std::optional<std::string>> WhyUnplaceable(const Store& store, const SessionRef& ref) {
  const auto why = store.database().Get(Family::kRecords, keys::Unplaceable(ref.site, ref.uid));
  if (IsMissing(why)) return std::optional<std::string>();
  REVISIT_TRY(why.status());
  return std::optional(*why);
}

}  // namespace revisit::storage
