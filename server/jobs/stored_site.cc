#include "server/jobs/stored_site.h"

#include "proto/internal/alignments.h"
#include "server/jobs/site_messages.h"
#include "storage/jobs/job_attempts.h"
#include "storage/sessions/alignments.h"
#include "storage/sessions/layers.h"
#include "storage/sessions/scans.h"
#include "storage/sessions/set_aside.h"
#include "storage/sessions/sites.h"

namespace revisit::server {
namespace {

class CountedLayers : public LayerStore {
 public:
  // `on_building` is told when a layer is found missing, and when one has been stored.
  CountedLayers(
      std::shared_ptr<LayerStore> layers, Metrics& metrics,
      std::function<Status(bool)> on_building = [](bool) { return Status(); })
      : layers_(std::move(layers)), metrics_(metrics), on_building_(std::move(on_building)) {}

  Result<std::optional<std::vector<std::string>>> Find(const LayerKey& key) override {
    auto names = layers_->Find(key);
    if (names.ok() && names->has_value()) metrics_.CountLayerReused(key.method);
    if (names.ok() && !names->has_value()) REVISIT_TRY(on_building_(true));
    return names;
  }

  Result<std::string> Read(const LayerKey& key, const std::string& record) override {
    return layers_->Read(key, record);
  }

  Status Write(const LayerKey& key, const LayerRecords& records) override {
    REVISIT_TRY(layers_->Write(key, records));
    metrics_.CountLayerBuilt(key.method);
    return on_building_(false);
  }

 private:
  std::shared_ptr<LayerStore> layers_;
  Metrics& metrics_;
  std::function<Status(bool)> on_building_;
};

}  // namespace

Result<work::SealedSessions> StoredSite::DescribeSealed() {
  REVISIT_ASSIGN(auto records, storage::ListSealedSessions(store_, site_));
  work::SealedSessions sealed;
  for (stored::SessionRecord& record : records) {
    storage::SetAsideIfMisdated(record);  // An earlier release may have sealed it.
    work::SealedSessions::One& one = *sealed.add_sessions();
    *one.mutable_record() = std::move(record);
    const v1::Session& session = one.record().session();
    REVISIT_ASSIGN(const auto why, storage::WhyUnplaceable(store_, storage::RefOf(session)));
    if (why) one.mutable_unplaceable()->set_message(*why);
    const std::lock_guard lock(mutex_);
    uids_.emplace(session.name(), session.uid());
  }
  return sealed;
}

Result<work::OpenedSession> StoredSite::Describe(const std::string& session) {
  Result<work::OpenedSession> opened = Gather(session);
  REVISIT_TRY(Blame(session, opened.status()));
  return opened;
}

Result<work::OpenedSession> StoredSite::Gather(const std::string& name) {
  work::OpenedSession opened;
  REVISIT_ASSIGN(*opened.mutable_record(), storage::GetSession(store_, Ref(name)));
  const v1::Session& session = opened.record().session();
  {
    const std::lock_guard lock(mutex_);
    uids_[name] = session.uid();
    initial_poses_[name] = session.initial_site_from_session().SerializeAsString();
  }
  REVISIT_ASSIGN(const stored::SiteRecord site, storage::GetSite(store_, site_));
  opened.set_shared_frame(site.site().settings().shared_frame());
  REVISIT_ASSIGN(auto layouts, storage::ReadScanLayouts(store_, session));
  for (v1::ListedScan& layout : layouts) *opened.add_scans() = std::move(layout);
  REVISIT_ASSIGN(const auto alignment, storage::GetAlignment(store_, Ref(name)));
  if (alignment) *opened.mutable_alignment() = proto::ToProto(*alignment);
  return opened;
}

Result<std::string> StoredSite::ReadScan(const std::string& session, size_t index) {
  Result<std::string> data = storage::ReadScanData(store_, Ref(session), index);
  Status read = data.status();
  // Upkeep reads the scans that were dropped only to build a layer that has been lost.
  if (attempt_.has_upkeep() && read.code() == StatusCode::kFailedPrecondition)
    read = DataLoss("a layer is lost, and " + read.message());
  REVISIT_TRY(Blame(session, read));
  return data;
}

// Damage is the fault of the session that has it, whichever the job is busy with.
Status StoredSite::Blame(const std::string& session, const Status& failure) {
  if (failure.code() == StatusCode::kDataLoss) REVISIT_TRY(NoteWorkOn(session));
  return failure;
}

// So is a layer that cannot be built. Otherwise one such session would have all those set aside
// that are aligned to it or compared with it.
Status StoredSite::NoteBuilding(const std::string& session, bool is_building) {
  const std::lock_guard lock(mutex_);
  if (working_on_.empty() || working_on_ == session) return {};
  return storage::NoteWorkOn(store_, attempt_, is_building ? session : working_on_);
}

Status StoredSite::NoteWorkOn(const std::string& session) {
  const std::lock_guard lock(mutex_);
  working_on_ = session;
  return storage::NoteWorkOn(store_, attempt_, session);
}

std::shared_ptr<LayerStore> StoredSite::OpenLayers(const std::string& session) {
  return std::make_shared<CountedLayers>(
      storage::OpenLayers(store_, Ref(session)), metrics_,
      [this, session](bool is_building) { return NoteBuilding(session, is_building); });
}

Result<std::vector<SealedSession>> StoredSite::ListSealed() {
  REVISIT_ASSIGN(const work::SealedSessions sealed, DescribeSealed());
  return SealedSessionsOf(sealed);
}

Result<Session> StoredSite::Open(const std::string& session) {
  REVISIT_ASSIGN(work::OpenedSession opened, Describe(session));
  const auto fetch = [this, session](size_t index) { return ReadScan(session, index); };
  return SessionOf(std::move(opened), fetch, OpenLayers(session));
}

Result<SiteAccess::Lease> StoredSite::ReserveAligning(const Progress& progress) {
  return turns_.Take(AligningOf(site_), progress);
}

Result<SiteAccess::Lease> StoredSite::ReserveMapping(const Progress& progress) {
  return turns_.Take("map " + site_, progress);
}

std::shared_ptr<LayerStore> StoredSite::OpenSiteLayers() {
  return std::make_shared<CountedLayers>(storage::OpenSiteLayers(store_, site_), metrics_);
}

Status StoredSite::KeepAlignment(const std::string& session, const Alignment& alignment) {
  return storage::PutAlignment(store_, Ref(session), alignment);
}

Status StoredSite::ForgetAlignments() { return storage::ForgetAlignments(store_, site_); }

Status StoredSite::MarkUnplaceable(const std::string& session, const Status& why) {
  // A pose that was given while this attempt ran deserves its own.
  REVISIT_ASSIGN(const stored::SessionRecord record, storage::GetSession(store_, Ref(session)));
  const std::string pose = record.session().initial_site_from_session().SerializeAsString();
  if (const std::lock_guard lock(mutex_); pose != initial_poses_[session]) return {};
  return storage::MarkUnplaceable(store_, Ref(session), why);
}

storage::SessionRef StoredSite::Ref(const std::string& session) {
  const std::lock_guard lock(mutex_);
  const auto known = uids_.find(session);
  return {site_, session, known == uids_.end() ? "" : known->second};
}

}  // namespace revisit::server
