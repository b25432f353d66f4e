#include "server/jobs/job_visits.h"

#include "algorithms/alignment/align_to_site.h"
#include "proto/names.h"

namespace revisit::server {
namespace {

bool CannotBePlaced(const Status& status) {
  return status.code() == StatusCode::kFailedPrecondition ||
         status.code() == StatusCode::kInvalidArgument;
}

// The visits that sealed[index] is aligned to: the aligned ones that were sealed before it. If a
// deletion has left none, later ones hold the site's frame, and it must not found a second.
Result<std::vector<Visit*>> PlacedVisits(const std::vector<SealedSession>& sealed, size_t index,
                                         JobVisits& visits) {
  std::vector<Visit*> placed;
  const auto add = [&](size_t first, size_t end) -> Status {
    for (size_t other = first; other < end; ++other) {
      REVISIT_ASSIGN(Visit* const visit, visits.Get(sealed[other].name));
      if (visit->alignment) placed.push_back(visit);
    }
    return {};
  };
  REVISIT_TRY(add(0, index));
  if (placed.empty()) REVISIT_TRY(add(index + 1, sealed.size()));
  return placed;
}

Status AlignThrough(const WantedSessions& wanted, SiteAccess& site, JobVisits& visits,
                    Progress& progress) {
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveAligning(progress));
  visits.Clear();  // Another job may have aligned them while this one waited.
  REVISIT_ASSIGN(const std::vector<SealedSession> sealed, site.ListSealed());
  const auto is_wanted = [&](const SealedSession& session) {
    return std::ranges::count(wanted.all, session.name) > 0;
  };
  const size_t end = sealed.rend() - std::find_if(sealed.rbegin(), sealed.rend(), is_wanted);

  for (size_t index = 0; index < end; ++index) {
    const SealedSession& session = sealed[index];
    REVISIT_TRY(progress.Check());
    REVISIT_ASSIGN(Visit* const visit, visits.Get(session.name));
    if (visit->alignment || (session.unplaceable && !wanted.Requires(session.name))) continue;

    REVISIT_ASSIGN(const std::vector<Visit*> placed, PlacedVisits(sealed, index, visits));
    Status aligned = AlignToSite(*visit, placed, progress);
    visits.DropCachesExceptOf(wanted);
    if (aligned.ok()) {
      REVISIT_TRY(site.KeepAlignment(session.name, visit->alignment.value()));
      continue;
    }
    if (!CannotBePlaced(aligned)) return aligned;
    visit->alignment.reset();
    REVISIT_TRY(site.MarkUnplaceable(session.name, aligned));
    if (wanted.Requires(session.name))
      return aligned.Within("cannot place " + proto::Quoted(session.name));
  }
  return {};
}

}  // namespace

Result<Visit*> JobVisits::Get(const std::string& name) {
  const auto known = std::ranges::find(visits_, name, &Visit::name);
  if (known != visits_.end()) return &*known;
  REVISIT_ASSIGN(Visit visit, site_.Open(name));
  return &visits_.emplace_back(std::move(visit));
}

void JobVisits::DropCachesExceptOf(const WantedSessions& wanted) {
  for (Visit& visit : visits_) {
    if (!wanted.Requires(visit.name)) visit.cache.reset();
  }
}

Result<std::vector<Visit*>> PlaceSessions(const WantedSessions& wanted, SiteAccess& site,
                                          JobVisits& visits, std::vector<std::string>& warnings,
                                          Progress& progress) {
  for (const std::string& name : wanted.all) {
    REVISIT_ASSIGN(const Visit* const visit, visits.Get(name));
    if (visit->alignment) continue;
    REVISIT_TRY(AlignThrough(wanted, site, visits, progress));
    break;
  }
  std::vector<Visit*> placed;
  for (const std::string& name : wanted.all) {
    REVISIT_ASSIGN(Visit* const visit, visits.Get(name));
    if (visit->alignment || wanted.Requires(name)) {
      placed.push_back(visit);
    } else {
      warnings.push_back(
          "session " + proto::Quoted(name) +
          " was left out: it cannot be placed on the site. Compare it with another to see why");
    }
  }
  return placed;
}

}  // namespace revisit::server
