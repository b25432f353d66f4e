#include "storage/sessions/sessions.h"

#include <fmt/format.h>
#include <google/protobuf/util/message_differencer.h>
#include <google/protobuf/util/time_util.h>

#include <algorithm>

#include "proto/names.h"
#include "proto/timestamps.h"
#include "revisit/v1/scan.pb.h"
#include "storage/database/keys.h"
#include "storage/jobs/jobs.h"
#include "storage/results/maps.h"
#include "storage/sessions/set_aside.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

// What sets the session apart from one that `request` would make, or nothing.
std::string_view Difference(const stored::SessionRecord& record,
                            const v1::CreateSessionRequest& request) {
  const auto same = [](const auto& a, const auto& b) {
    return google::protobuf::util::MessageDifferencer::Equals(a, b);
  };
  const v1::Session& session = record.session();
  if (session.robot() != request.robot()) return "another robot";
  if (!std::ranges::equal(session.sensors(), request.sensors(), same)) return "other sensors";
  const proto::Timestamp& uploaded_time =
      record.has_uploaded_visit_time() ? record.uploaded_visit_time() : session.visit_time();
  if (record.time_given() != request.has_visit_time() ||
      (record.time_given() && !same(uploaded_time, request.visit_time()))) {
    return "another time";
  }
  // A recording with --fixed-sensor that an earlier release began to upload has no placement.
  if (session.placement() != request.placement() &&
      std::max(session.placement(), request.placement()) == v1::PLACEMENT_EXACT) {
    return "another placement";
  }
  return {};
}

Result<proto::Timestamp> GuessVisitTime(const Store& store, const v1::Session& session) {
  REVISIT_ASSIGN(const auto first,
                 ReadRecord<v1::ListedScan>(store, keys::Scan(session.site(), session.uid(), 0)));
  const proto::Timestamp time = proto::ToTimestamp(first.scan().time_ns());
  const bool is_real = time.seconds() >= kEarliestRealTimeS && proto::ToNanoseconds(time).ok();
  return is_real ? time : session.create_time();
}

// Later sessions were fitted to the site's first few. If one of those was bad, they keep its
// errors.
bool LeavesErrorsBehind(const v1::Session& deleted,
                        const std::vector<stored::SessionRecord>& sealed) {
  constexpr size_t kReferenceSessions = 3;
  constexpr double kGoodAgreement = 0.9;
  if (deleted.standing().set_aside()) return false;  // It has no agreement to be judged by.
  for (size_t i = 0; i < kReferenceSessions && i + 1 < sealed.size(); ++i) {
    if (sealed[i].session().uid() != deleted.uid()) continue;
    return deleted.has_standing() && deleted.standing().agreement() < kGoodAgreement;
  }
  return false;
}

// Adds to `batch` what the loss of a sealed session means for its site.
Status TakeOutOfSite(const Store& store, const v1::Session& session, Batch& batch) {
  DeleteMaps(session.site(), batch);
  REVISIT_ASSIGN(stored::SiteRecord site, GetSite(store, session.site()));
  REVISIT_ASSIGN(auto sealed, ListSealedSessions(store, session.site()));
  REVISIT_TRY(QueueUpkeep(store, site, batch, LeavesErrorsBehind(session, sealed)));
  std::erase_if(sealed, [&](const auto& other) { return other.session().uid() == session.uid(); });
  SumUpSessions(sealed, *site.mutable_site());
  batch.PutRecord(keys::Site(session.site()), site);
  return {};
}

}  // namespace

Result<v1::Session> CreateSession(Store& store, const v1::CreateSessionRequest& request) {
  const auto lock = store.LockSite(request.site());
  const auto existing = GetSession(store, {request.site(), request.session()});
  if (existing.ok()) {
    const std::string_view difference = Difference(*existing, request);
    if (difference.empty()) return existing->session();
    return AlreadyExists(fmt::format("session: {} exists with {}; choose another name or delete it",
                                     proto::Quoted(request.session()), difference));
  }
  if (!IsMissing(existing)) return existing.status();

  Batch batch;
  stored::SessionRecord record;
  v1::Session& session = *record.mutable_session();
  REVISIT_ASSIGN(*session.mutable_uid(), NewId(store, request.site(), batch));
  session.set_site(request.site());
  session.set_name(request.session());
  session.set_robot(request.robot());
  session.set_placement(request.placement());
  *session.mutable_sensors() = request.sensors();
  session.set_state(v1::SESSION_STATE_OPEN);
  *session.mutable_create_time() = proto::Now();
  record.set_time_given(request.has_visit_time());
  if (request.has_visit_time()) *session.mutable_visit_time() = request.visit_time();
  batch.PutRecord(keys::Session(request.site(), request.session()), record);
  REVISIT_TRY(store.usage().Commit(store.database(), batch, session.robot(), UsageOf(session)));
  return session;
}

Result<stored::SessionRecord> GetSession(const Store& store, const SessionRef& ref,
                                         std::string_view field) {
  auto record = ReadOfSite<stored::SessionRecord>(
      store, ref.site, keys::Session(ref.site, ref.name), NoSuch(field, "session", ref.name));
  if (!record.ok() || ref.uid.empty() || record->session().uid() == ref.uid) return record;
  return NotFound("session_uid: " + proto::Quoted(ref.name) + " was deleted and made anew");
}

Result<Page<stored::SessionRecord>> ListSessions(const Store& store, const std::string& site,
                                                 const PageRequest& page) {
  REVISIT_TRY(GetSite(store, site).status());
  return ReadPage<stored::SessionRecord>(store, keys::Sessions(site), page);
}

Result<std::vector<stored::SessionRecord>> ListSealedSessions(const Store& store,
                                                              const std::string& site) {
  REVISIT_ASSIGN(auto records, ReadAll<stored::SessionRecord>(store, keys::Sessions(site)));
  std::ranges::sort(records, {}, &stored::SessionRecord::seal_id);
  std::erase_if(records, [](const stored::SessionRecord& record) {
    return record.session().state() != v1::SESSION_STATE_SEALED;
  });
  return records;
}

Result<v1::Session> SealSession(Store& store, const SessionRef& ref, int64_t scan_count) {
  const auto site_lock = store.LockSite(ref.site);
  const auto session_lock = store.LockSession(ref.site, ref.name);
  REVISIT_ASSIGN(stored::SessionRecord record, GetSession(store, ref));
  v1::Session& session = *record.mutable_session();
  if (scan_count < 1) return InvalidArgument("scan_count: a session needs at least one scan");
  if (scan_count != session.scan_count()) {
    return FailedPrecondition(fmt::format("scan_count: {} holds {} scans, not {}",
                                          proto::Quoted(ref.name), session.scan_count(),
                                          scan_count));
  }
  if (session.state() == v1::SESSION_STATE_SEALED) return session;

  Batch batch;
  REVISIT_ASSIGN(stored::SiteRecord site, GetSite(store, ref.site));
  record.set_seal_id(NextId(site));
  *record.mutable_detections() = site.site().settings().detections();
  if (!record.time_given()) {
    REVISIT_ASSIGN(*session.mutable_visit_time(), GuessVisitTime(store, session));
  }
  session.set_state(v1::SESSION_STATE_SEALED);
  *session.mutable_seal_time() = proto::Now();
  SetAsideIfMisdated(record);
  AddToSum(record, *site.mutable_site());
  REVISIT_TRY(QueueUpkeep(store, site, batch));
  batch.PutRecord(keys::Site(ref.site), site);
  batch.PutRecord(keys::Session(ref.site, ref.name), record);
  REVISIT_TRY(
      store.usage().Commit(store.database(), batch, session.robot(), {.open_sessions = -1}));
  return session;
}

Result<std::vector<std::string>> DeleteSession(Store& store, const SessionRef& ref,
                                               const SessionFilter& only_if) {
  const auto site_lock = store.LockSite(ref.site);
  const auto session_lock = store.LockSession(ref.site, ref.name);
  REVISIT_ASSIGN(const stored::SessionRecord record, GetSession(store, ref));
  if (only_if && !only_if(record)) return NoSuch("session", "such session", ref.name);

  Batch batch;
  batch.DeleteRecord(keys::Session(ref.site, ref.name));
  for (const Family family : {Family::kRecords, Family::kScans, Family::kDerived}) {
    batch.DeletePrefix(family, keys::OfSession(ref.site, record.session().uid()));
  }
  if (record.session().state() == v1::SESSION_STATE_SEALED) {
    REVISIT_TRY(TakeOutOfSite(store, record.session(), batch));
  }
  // This session may be what kept others from being placed.
  batch.DeletePrefix(Family::kRecords, keys::Unplaceables(ref.site));
  REVISIT_ASSIGN(auto job_ids, DeleteJobsOfSession(store, record.session(), batch));
  REVISIT_TRY(store.usage().Commit(store.database(), batch, record.session().robot(),
                                   -UsageOf(record.session())));
  return job_ids;
}

Status CommitToSession(Store& store, const SessionRef& ref, const Batch& batch,
                       Durability durability) {
  const auto lock = store.LockSession(ref.site, ref.name);
  REVISIT_TRY(GetSession(store, ref).status());
  return store.database().Commit(batch, durability);
}

}  // namespace revisit::storage
