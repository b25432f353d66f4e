#include "storage/alignments.h"

#include "algorithms/model/text.h"
#include "proto/geometry.h"
#include "proto/names.h"
#include "storage/keys.h"

namespace revisit::storage {
namespace {

using PoseRows = Eigen::Matrix<double, 3, 4>;
constexpr int kPoseValues = PoseRows::SizeAtCompileTime;

}  // namespace

Status PutAlignment(Store& store, const SessionRef& ref, const Alignment& alignment) {
  stored::AlignmentRecord record;
  for (const Eigen::Isometry3d& pose : alignment.T_site_sensor) {
    const PoseRows rows = pose.affine();
    record.mutable_site_from_sensor()->Add(rows.data(), rows.data() + kPoseValues);
  }
  *record.mutable_up() = proto::ToProto(alignment.up);
  record.set_residual_m(alignment.residual_m);
  for (const std::string& warning : alignment.warnings) record.add_warnings(Printable(warning));

  Batch batch;
  batch.PutRecord(keys::Alignment(ref.site, ref.uid), record);
  batch.DeleteRecord(keys::Unplaceable(ref.site, ref.uid));
  return CommitToSession(store, ref, batch, Durability::kSynced);
}

Result<std::optional<Alignment>> GetAlignment(const Store& store, const SessionRef& ref) {
  const auto record =
      ReadRecord<stored::AlignmentRecord>(store, keys::Alignment(ref.site, ref.uid));
  if (IsMissing(record)) return std::optional<Alignment>();
  REVISIT_TRY(record.status());

  Alignment alignment{.up = proto::FromProto(record->up()),
                      .residual_m = record->residual_m(),
                      .warnings = {record->warnings().begin(), record->warnings().end()}};
  const auto& values = record->site_from_sensor();
  for (int first = 0; first + kPoseValues <= values.size(); first += kPoseValues) {
    alignment.T_site_sensor.emplace_back(Eigen::Isometry3d::Identity()).affine() =
        Eigen::Map<const PoseRows>(values.data() + first);
  }
  return std::optional(std::move(alignment));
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
    return FailedPrecondition(
        "session: " + proto::Quoted(ref.name) +
        " is aligned already; to place it elsewhere, delete it and upload it again");
  }
  *session.mutable_initial_site_from_session() = site_from_session;
  Batch batch;
  batch.PutRecord(keys::Session(ref.site, ref.name), record);
  batch.DeleteRecord(keys::Unplaceable(ref.site, session.uid()));
  REVISIT_TRY(store.database().Commit(batch));
  return session;
}

Status MarkUnplaceable(Store& store, const SessionRef& ref, const Status& why) {
  Batch batch;
  batch.Put(Family::kRecords, keys::Unplaceable(ref.site, ref.uid), why.message());
  return CommitToSession(store, ref, batch, Durability::kRebuildable);
}

Result<bool> IsUnplaceable(const Store& store, const SessionRef& ref) {
  const auto why = store.database().Get(Family::kRecords, keys::Unplaceable(ref.site, ref.uid));
  if (why.ok() || IsMissing(why)) return why.ok();
  return why.status();
}

}  // namespace revisit::storage
