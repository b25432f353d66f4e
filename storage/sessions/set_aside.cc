#include "storage/sessions/set_aside.h"

#include <google/protobuf/util/time_util.h>

#include "algorithms/model/text.h"
#include "proto/names.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/jobs/jobs.h"
#include "storage/results/maps.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

constexpr int64_t kClockSlackS = 3600;

// Empty if its time can be true.
std::string TimeProblem(const stored::SessionRecord& record) {
  const v1::Session& session = record.session();
  if (record.has_uploaded_visit_time()) return "";
  const int64_t time_s = session.visit_time().seconds();
  const bool is_late = time_s > session.seal_time().seconds() + kClockSlackS;
  if (!is_late && time_s >= kEarliestRealTimeS) return "";
  return "its time, " + proto::ToRfc3339(session.visit_time()) +
         (is_late ? ", is later than its upload" : ", is that of a clock which was never set") +
         ". Give the true one with `revisit session set-time`";
}

void MarkSetAside(const std::string& why, v1::Session& session) {
  v1::Standing& standing = *session.mutable_standing();
  standing.Clear();
  standing.set_flagged(true);
  standing.set_set_aside(true);
  standing.set_problem(Printable(why));
}

// The others were aligned without it, perhaps in another frame, so it is aligned anew if it can be.
void LetBackIn(v1::Session& session, Batch& batch) {
  session.clear_standing();
  if (session.scans_dropped()) return;
  session.clear_warnings();
  batch.DeleteRecord(keys::Alignment(session.site(), session.uid()));
  batch.DeleteRecord(keys::Unplaceable(session.site(), session.uid()));
  for (const Family family : {Family::kRecords, Family::kDerived})
    batch.DeletePrefix(family, keys::Layers(session.site(), session.uid()));
}

// Stores the sealed sessions for which `edit` returns true, and returns whether there were any.
Result<bool> EditSealed(const Store& store, stored::SiteRecord& site, Batch& batch,
                        const std::function<bool(stored::SessionRecord&)>& edit) {
  const std::string& name = site.site().name();
  REVISIT_ASSIGN(auto sealed, ListSealedSessions(store, name));
  bool edited = false;
  for (stored::SessionRecord& record : sealed) {
    if (!edit(record)) continue;
    batch.PutRecord(keys::Session(name, record.session().name()), record);
    edited = true;
  }
  SumUpSessions(sealed, *site.mutable_site());
  return edited;
}

}  // namespace

bool SetAsideIfMisdated(stored::SessionRecord& record) {
  const std::string problem = TimeProblem(record);
  if (problem.empty() || record.session().standing().set_aside()) return false;
  MarkSetAside(problem, *record.mutable_session());
  return true;
}

void SumUpSessions(const std::vector<stored::SessionRecord>& sealed, v1::Site& site) {
  site.clear_last_visit_time();
  site.clear_flagged_session_count();
  for (const stored::SessionRecord& record : sealed) AddToSum(record, site);
}

void AddToSum(const stored::SessionRecord& sealed, v1::Site& site) {
  const v1::Session& session = sealed.session();
  site.set_flagged_session_count(site.flagged_session_count() + session.standing().flagged());
  const bool is_last = !site.has_last_visit_time() || site.last_visit_time() < session.visit_time();
  if (is_last && TimeProblem(sealed).empty())
    *site.mutable_last_visit_time() = session.visit_time();
}

Result<bool> SetAside(const Store& store, const std::string& session, const std::string& why,
                      stored::SiteRecord& site, Batch& batch) {
  return EditSealed(store, site, batch, [&](stored::SessionRecord& record) {
    if (record.session().name() != session || record.session().standing().set_aside()) return false;
    MarkSetAside(why, *record.mutable_session());
    return true;
  });
}

Status RetrySessions(const Store& store, stored::SiteRecord& site, Batch& batch) {
  const auto retry = [&](stored::SessionRecord& record) {
    if (!record.session().standing().set_aside() || !TimeProblem(record).empty()) return false;
    LetBackIn(*record.mutable_session(), batch);
    return true;
  };
  return EditSealed(store, site, batch, retry).status();
}

Result<v1::Session> SetVisitTime(Store& store, const SessionRef& ref,
                                 const proto::Timestamp& time) {
  if (time.seconds() > proto::Now().seconds() + kClockSlackS)
    return InvalidArgument("visit_time: " + proto::ToRfc3339(time) + " is in the future");
  const auto lock = store.LockSite(ref.site);
  REVISIT_ASSIGN(stored::SessionRecord record, GetSession(store, ref));
  v1::Session& session = *record.mutable_session();
  if (session.state() != v1::SESSION_STATE_SEALED) {
    return FailedPrecondition("session: " + proto::Quoted(ref.name) +
                              " is still open; finish its upload first");
  }
  const bool was_misdated = !TimeProblem(record).empty();
  if (!was_misdated && session.visit_time() == time) return session;

  Batch batch;
  if (was_misdated && session.standing().set_aside()) LetBackIn(session, batch);
  if (!record.has_uploaded_visit_time())
    *record.mutable_uploaded_visit_time() = session.visit_time();
  *session.mutable_visit_time() = time;
  REVISIT_ASSIGN(stored::SiteRecord site, GetSite(store, ref.site));
  const auto replace = [&](stored::SessionRecord& other) {
    if (other.session().uid() != session.uid()) return false;
    other = record;
    return true;
  };
  REVISIT_TRY(EditSealed(store, site, batch, replace).status());
  DeleteMaps(ref.site, batch);
  REVISIT_TRY(QueueUpkeep(store, site, batch));
  batch.PutRecord(keys::Site(ref.site), site);
  REVISIT_TRY(store.database().Commit(batch));
  return session;
}

}  // namespace revisit::storage
