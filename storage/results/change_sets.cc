#include "storage/results/change_sets.h"

#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/sessions/sessions.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

template <typename Piece>
void PutPieces(const std::string& prefix, const std::vector<Piece>& pieces, Batch& batch) {
  for (size_t index = 0; index < pieces.size(); ++index) {
    batch.Put(Family::kDerived, prefix + keys::Part(index), pieces[index].SerializeAsString());
  }
}

template <typename Piece>
Status WalkPieces(const Store& store, const std::string& site, const std::string& id,
                  const std::string& prefix, const std::function<Status(const Piece&)>& take) {
  const auto visit = [&](std::string_view, std::string_view value) -> Result<bool> {
    REVISIT_ASSIGN(const auto piece, ParseRecord<Piece>(value));
    REVISIT_TRY(take(piece));
    return true;
  };
  REVISIT_TRY(store.database().Walk(Family::kDerived, prefix, "", visit));
  // Checked last, so that a change set deleted meanwhile does not pass for one with no pieces.
  return GetChangeSet(store, site, id).status();
}

Status FillTimes(const Store& store, const std::string& site, v1::Interval& interval) {
  REVISIT_ASSIGN(const auto before, GetSession(store, {site, interval.before()}));
  REVISIT_ASSIGN(const auto after, GetSession(store, {site, interval.after()}));
  *interval.mutable_before_time() = before.session().visit_time();
  *interval.mutable_after_time() = after.session().visit_time();
  return {};
}

}  // namespace

Result<v1::ChangeSet> GetChangeSet(const Store& store, const std::string& site,
                                   const std::string& id) {
  return ReadOfSite<v1::ChangeSet>(store, site, keys::ChangeSet(site, id),
                                   NoSuch("change_set", "change set", id));
}

Result<Page<v1::ChangeSet>> ListChangeSets(const Store& store, const std::string& site,
                                           const std::string& newer_than, const PageRequest& page) {
  REVISIT_TRY(GetSite(store, site).status());
  return ReadPage<v1::ChangeSet>(store, keys::ChangeSets(site), page,
                                 keys::ChangeSet(site, newer_than));
}

Result<Page<v1::Change>> ListChanges(const Store& store, const std::string& site,
                                     const std::string& id, const PageRequest& page) {
  REVISIT_TRY(GetChangeSet(store, site, id).status());
  return ReadPage<v1::Change>(store, keys::OfChangeSet(site, id), page);
}

Status WalkPoints(const Store& store, const std::string& site, const std::string& id,
                  const std::function<Status(const v1::PointPiece&)>& take) {
  return WalkPieces(store, site, id, keys::OfChangeSet(site, id), take);
}

Status WalkAttachments(const Store& store, const std::string& site, const std::string& id,
                       const std::function<Status(const v1::AttachmentPiece&)>& take) {
  return WalkPieces(store, site, id, keys::Attachments(site, id), take);
}

Result<std::string> AddChangeSet(const Store& store, const v1::Job& job,
                                 proto::ChangeSetParts parts, Batch& batch) {
  const std::string& site = job.site();
  REVISIT_ASSIGN(const auto before, GetSession(store, {site, job.comparison().before()}));
  REVISIT_ASSIGN(const auto after, GetSession(store, {site, job.comparison().after()}));
  REVISIT_ASSIGN(std::string id, NewId(store, site, batch));

  v1::ChangeSet& summary = parts.summary;
  summary.set_site(site);
  summary.set_id(id);
  summary.set_job(job.id());
  summary.mutable_comparison()->set_before(job.comparison().before());
  summary.mutable_comparison()->set_after(job.comparison().after());
  *summary.mutable_comparison()->mutable_between() = job.comparison().between();
  *summary.mutable_before_time() = before.session().visit_time();
  *summary.mutable_after_time() = after.session().visit_time();
  *summary.mutable_create_time() = proto::Now();
  batch.PutRecord(keys::ChangeSet(site, id), summary);

  const std::string prefix = keys::OfChangeSet(site, id);
  for (size_t index = 0; index < parts.changes.size(); ++index) {
    v1::Change& change = parts.changes[index];
    if (change.has_between()) REVISIT_TRY(FillTimes(store, site, *change.mutable_between()));
    batch.PutRecord(prefix + keys::Part(index), change);
  }
  PutPieces(prefix, parts.points, batch);
  PutPieces(keys::Attachments(site, id), parts.attachments, batch);
  return id;
}

void DeleteChangeSet(const std::string& site, const std::string& id, Batch& batch) {
  batch.DeleteRecord(keys::ChangeSet(site, id));
  batch.DeletePrefix(Family::kRecords, keys::OfChangeSet(site, id));
  batch.DeletePrefix(Family::kDerived, keys::OfChangeSet(site, id));
  batch.DeletePrefix(Family::kDerived, keys::Attachments(site, id));
}

}  // namespace revisit::storage
