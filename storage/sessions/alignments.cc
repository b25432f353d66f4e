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

// Where alignment has put the session's frame, judging by one scan, and that scan's given pose.
struct FoundFrame {
  Eigen::Isometry3d T_site_session;
  Eigen::Isometry3d T_session_sensor;

  bool IsNear(const Eigen::Isometry3d& other, double distance_m, double turn_rad) const {
    const Eigen::Isometry3d error =
        (other * T_session_sensor).inverse() * T_site_session * T_session_sensor;
    return error.translation().norm() < distance_m &&
           Eigen::AngleAxisd(error.linear()).angle() < turn_rad;
  }
};

Result<FoundFrame> FrameOfFirstScan(const Store& store, const v1::Session& session,
                                    const Alignment& alignment) {
  REVISIT_ASSIGN(const auto scans, OpenScans(store, session));
  const ScanHeader& first = scans->headers().front();
  const Eigen::Isometry3d given = first.T_session_body.value_or(Eigen::Isometry3d::Identity()) *
                                  scans->sensors()[first.sensor].T_body_sensor;
  return FoundFrame{alignment.T_site_sensor.front() * given.inverse(), given};
}

// Whether alignment has put the session's first scan about where this pose would.
Result<bool> IsRoughlyAt(const Store& store, const v1::Session& session, const Alignment& alignment,
                         const v1::Pose& site_from_session) {
  constexpr double kRoughlyM = 2;
  constexpr double kRoughlyRad = 0.5;
  REVISIT_ASSIGN(const FoundFrame found, FrameOfFirstScan(store, session, alignment));
  REVISIT_ASSIGN(const Eigen::Isometry3d asked, proto::FromProto(site_from_session));
  return found.IsNear(asked, kRoughlyM, kRoughlyRad);
}

// A session that lies about where it says is better off in its own frame than in a bad reference's.
Status NoteFormerPlace(const Store& store, stored::SessionRecord& record) {
  constexpr double kSameFrameM = 0.25;
  constexpr double kSameFrameRad = 0.02;
  const v1::Session& session = record.session();
  REVISIT_ASSIGN(const auto alignment, GetAlignment(store, RefOf(session)));
  if (!alignment) return {};
  REVISIT_ASSIGN(const FoundFrame found, FrameOfFirstScan(store, session, *alignment));
  if (session.has_initial_site_from_session() ||
      !found.IsNear(Eigen::Isometry3d::Identity(), kSameFrameM, kSameFrameRad)) {
    *record.mutable_former_site_from_session() = proto::ToProto(found.T_site_session);
  } else {
    record.clear_former_site_from_session();
  }
  return {};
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
  record.clear_former_site_from_session();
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
  REVISIT_ASSIGN(auto records, ListSealedSessions(store, site));
  Batch batch;
  for (stored::SessionRecord& record : records) {
    if (record.session().scans_dropped()) continue;
    REVISIT_TRY(NoteFormerPlace(store, record));
    record.mutable_session()->clear_warnings();
    batch.PutRecord(keys::Session(site, record.session().name()), record);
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
