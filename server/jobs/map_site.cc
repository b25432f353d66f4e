#include "server/jobs/map_site.h"

#include <algorithm>
#include <atomic>
#include <tuple>

#include "algorithms/site/history/without_scans.h"
#include "algorithms/site/maps/site_maps.h"
#include "algorithms/site/open_sessions.h"
#include "proto/maps.h"
#include "proto/names.h"
#include "proto/timestamps.h"

namespace revisit::server {
namespace {

// The scans of a session that has lost them. It notes that they were wanted.
class MissedScans : public ScanSource {
 public:
  explicit MissedScans(std::shared_ptr<const ScanSource> dropped) : dropped_(std::move(dropped)) {}

  const std::vector<Sensor>& sensors() const override { return dropped_->sensors(); }
  const std::vector<ScanHeader>& headers() const override { return dropped_->headers(); }
  Result<ScanData> Read(size_t index) const override {
    missed = true;
    return dropped_->Read(index);
  }

  mutable std::atomic<bool> missed = false;

 private:
  std::shared_ptr<const ScanSource> dropped_;
};

std::string LeftOut(const std::string& listed, const std::string& reason) {
  return "session " + proto::Quoted(listed) + " was left out: " + reason;
}

// The sessions that belong in the map, in the order of time.
Result<std::vector<SealedSession>> SessionsToMap(const v1::Mapping& mapping, SiteAccess& site,
                                                 std::vector<std::string>& warnings) {
  REVISIT_ASSIGN(std::vector<SealedSession> sealed, site.ListSealed());
  std::ranges::sort(sealed, {},
                    [](const SealedSession& one) { return std::tie(one.time_ns, one.name); });
  if (mapping.has_at()) {
    REVISIT_ASSIGN(const int64_t at_ns, proto::ToNanoseconds(mapping.at()));
    std::erase_if(sealed, [&](const SealedSession& listed) { return listed.time_ns > at_ns; });
    if (sealed.empty())
      return FailedPrecondition("at: the site had had no visit by " +
                                proto::ToRfc3339(mapping.at()));
  }
  std::erase_if(sealed, [&](const SealedSession& listed) {
    if (!listed.flagged || (listed.unplaceable && !listed.set_aside)) return false;
    warnings.push_back(LeftOut(listed.name, "it is flagged. `revisit sessions` says why"));
    return true;
  });
  return sealed;
}

}  // namespace

Result<SiteMap> RunMapping(const v1::Mapping& mapping, SiteAccess& site, Progress& progress) {
  REVISIT_ASSIGN(const MapKind kind, proto::FromProto(mapping.kind()));
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveMapping(progress));
  std::vector<std::string> warnings;
  REVISIT_ASSIGN(const std::vector<SealedSession> sealed, SessionsToMap(mapping, site, warnings));
  WantedSessions wanted;
  for (const SealedSession& listed : sealed) wanted.all.push_back(listed.name);

  OpenSessions sessions(site);
  REVISIT_ASSIGN(const std::vector<Session*> placed,
                 PlaceSessions(wanted, site, sessions, warnings, progress));
  std::vector<DatedSession> dated;
  for (Session* session : placed) {
    const SealedSession& listed = *std::ranges::find(sealed, session->name, &SealedSession::name);
    dated.push_back({session, listed.uid, listed.time_ns});
    if (!listed.scans_dropped) continue;
    REVISIT_ASSIGN(*session, OpenStored(site, listed.name));
    session->scans = std::make_shared<MissedScans>(session->scans);
    REVISIT_TRY(history::RecallSampling(*session, progress));
  }
  // A session without scans serves as long as it has the layer that the map needs.
  const auto lacks_layer = [&](const DatedSession& one) {
    const auto* scans = dynamic_cast<const MissedScans*>(one.session->scans.get());
    if (scans == nullptr || !scans->missed) return false;
    warnings.push_back(
        LeftOut(one.session->name, "its scans were dropped before this map was first made"));
    return true;
  };
  const Settings settings(mapping.options().begin(), mapping.options().end());
  while (true) {
    Result<SiteMap> map = MapSite(kind, settings, dated, *site.OpenSiteLayers(), progress);
    if (map.ok()) map->warnings.insert(map->warnings.begin(), warnings.begin(), warnings.end());
    if (map.ok() || std::erase_if(dated, lacks_layer) == 0 || dated.empty()) return map;
  }
}

}  // namespace revisit::server
