#include "server/jobs/stored_site.h"

#include "proto/internal/alignments.h"
#include "server/jobs/site_messages.h"
#include "storage/sessions/alignments.h"
#include "storage/sessions/layers.h"
#include "storage/sessions/scans.h"
#include "storage/sessions/sites.h"

namespace revisit::server {
namespace {

class CountedLayers : public LayerStore {
 public:
  CountedLayers(std::shared_ptr<LayerStore> layers, Metrics& metrics)
      : layers_(std::move(layers)), metrics_(metrics) {}

  Result<std::optional<std::vector<std::string>>> Find(const LayerKey& key) override {
    auto names = layers_->Find(key);
    if (names.ok() && names->has_value()) metrics_.CountLayerReused(key.method);
    return names;
  }

  Result<std::string> Read(const LayerKey& key, const std::string& record) override {
    return layers_->Read(key, record);
  }

  Status Write(const LayerKey& key, const LayerRecords& records) override {
    REVISIT_TRY(layers_->Write(key, records));
    metrics_.CountLayerBuilt(key.method);
    return {};
  }

 private:
  std::shared_ptr<LayerStore> layers_;
  Metrics& metrics_;
};

}  // namespace

Result<work::SealedSessions> StoredSite::DescribeSealed() {
  REVISIT_ASSIGN(auto records, storage::ListSealedSessions(store_, site_));
  work::SealedSessions sealed;
  for (stored::SessionRecord& record : records) {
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

Result<work::OpenedSession> StoredSite::Describe(const std::string& name) {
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
  return storage::ReadScanData(store_, Ref(session), index);
}

std::shared_ptr<LayerStore> StoredSite::OpenLayers(const std::string& session) {
  return std::make_shared<CountedLayers>(storage::OpenLayers(store_, Ref(session)), metrics_);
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
  return turns_.Take("align " + site_, progress);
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
