#include "server/jobs/stored_site.h"

#include "proto/geometry.h"
#include "proto/timestamps.h"
#include "storage/alignments.h"
#include "storage/layers.h"
#include "storage/scans.h"
#include "storage/sites.h"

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
  REVISIT_ASSIGN(const auto records, storage::ListSealedSessions(store_, site_));
  std::vector<SealedSession> sealed;
  for (const stored::SessionRecord& record : records) {
    const v1::Session& session = record.session();
    REVISIT_ASSIGN(auto unplaceable, storage::WhyUnplaceable(store_, storage::RefOf(session)));
    REVISIT_ASSIGN(const int64_t time_ns, proto::ToNanoseconds(session.visit_time()));
    SealedSession& one =
        sealed.emplace_back(SealedSession{.name = session.name(),
                                          .unplaceable = std::move(unplaceable),
                                          .uid = session.uid(),
                                          .time_ns = time_ns,
                                          .robot = session.robot(),
                                          .scans_dropped = session.scans_dropped(),
                                          .weighed = session.has_standing(),
                                          .flagged = session.standing().flagged()});
    for (const v1::Detection& detection : record.detections()) {
      one.detections.push_back(
          {detection.detector(), {detection.options().begin(), detection.options().end()}});
    }
    uids_.emplace(session.name(), session.uid());
  }
  return sealed;
}

Result<Visit> StoredSite::Open(const std::string& session) {
  REVISIT_ASSIGN(const stored::SessionRecord record, storage::GetSession(store_, Ref(session)));
  uids_[session] = record.session().uid();
  initial_poses_[session] = record.session().initial_site_from_session().SerializeAsString();
  Visit visit{.name = session};
  if (record.session().has_initial_site_from_session()) {
    REVISIT_ASSIGN(visit.initial_T_site_session,
                   proto::FromProto(record.session().initial_site_from_session()));
  } else {
    REVISIT_ASSIGN(const stored::SiteRecord site, storage::GetSite(store_, site_));
    if (site.site().settings().shared_frame())
      visit.initial_T_site_session = Eigen::Isometry3d::Identity();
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

Status StoredSite::ForgetAlignments() { return storage::ForgetAlignments(store_, site_); }

Status StoredSite::MarkUnplaceable(const std::string& session, const Status& why) {
  // A pose that was given while this attempt ran deserves its own.
  REVISIT_ASSIGN(const stored::SessionRecord record, storage::GetSession(store_, Ref(session)));
  if (record.session().initial_site_from_session().SerializeAsString() != initial_poses_[session])
    return {};
  return storage::MarkUnplaceable(store_, Ref(session), why);
}

}  // namespace revisit::server
