#include "server/jobs/map_site.h"

#include <algorithm>

#include "algorithms/site/site_maps.h"
#include "proto/maps.h"
#include "server/jobs/job_visits.h"

namespace revisit::server {

Result<SiteMap> RunMapping(const v1::Mapping& mapping, SiteAccess& site, Progress& progress) {
  REVISIT_ASSIGN(const MapKind kind, proto::FromProto(mapping.kind()));
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveMapping(progress));
  REVISIT_ASSIGN(std::vector<SealedSession> sealed, site.ListSealed());
  std::ranges::stable_sort(sealed, {}, &SealedSession::time_ns);
  WantedSessions wanted;
  for (const SealedSession& session : sealed) wanted.all.push_back(session.name);

  JobVisits visits(site);
  std::vector<std::string> warnings;
  REVISIT_ASSIGN(const std::vector<Visit*> placed,
                 PlaceSessions(wanted, site, visits, warnings, progress));
  std::vector<DatedVisit> dated;
  for (Visit* visit : placed) {
    const SealedSession& session = *std::ranges::find(sealed, visit->name, &SealedSession::name);
    dated.push_back({visit, session.uid, session.time_ns});
  }
  const Settings settings(mapping.options().begin(), mapping.options().end());
  REVISIT_ASSIGN(SiteMap map, MapSite(kind, settings, dated, *site.OpenSiteLayers(), progress));
  map.warnings.insert(map.warnings.begin(), warnings.begin(), warnings.end());
  return map;
}

}  // namespace revisit::server
