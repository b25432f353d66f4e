#include "server/jobs/stored_site.h"

#include "proto/geometry.h"
#include "proto/timestamps.h"
#include "storage/alignments.h"
#include "storage/layers.h"
#include "storage/scans.h"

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

Result<std::vector<SealedSession>> StoredSite::ListSealed() {
  REVISIT_ASSIGN(const auto sessions, storage::ListSealedSessions(store_, site_));
  std::vector<SealedSession> sealed;
  for (const v1::Session& session : sessions) {
    REVISIT_ASSIGN(const bool unplaceable, storage::IsUnplaceable(store_, storage::RefOf(session)));
    REVISIT_ASSIGN(const int64_t time_ns, proto::ToNanoseconds(session.visit_time()));
    sealed.push_back({session.name(), unplaceable, session.uid(), time_ns});
    uids_.emplace(session.name(), session.uid());
  }
  return sealed;
}

Result<Visit> StoredSite::Open(const std::string& session) {
  REVISIT_ASSIGN(const stored::SessionRecord record, storage::GetSession(store_, Ref(session)));
  uids_[session] = record.session().uid();
  Visit visit{.name = session};
  if (record.session().has_initial_site_from_session()) {
    REVISIT_ASSIGN(visit.initial_T_site_session,
                   proto::FromProto(record.session().initial_site_from_session()));
  }
  REVISIT_ASSIGN(visit.scans, storage::OpenScans(store_, record.session()));
  REVISIT_ASSIGN(visit.alignment, storage::GetAlignment(store_, Ref(session)));
  visit.layers =
      std::make_shared<CountedLayers>(storage::OpenLayers(store_, record.session()), metrics_);
  return visit;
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

Status StoredSite::MarkUnplaceable(const std::string& session, const Status& why) {
  return storage::MarkUnplaceable(store_, Ref(session), why);
}

}  // namespace revisit::server
