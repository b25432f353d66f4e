#include "algorithms/site/job_visits.h"

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/model/text.h"
#include "algorithms/site/history/remains.h"
#include "algorithms/stereo/depth_scans.h"

namespace revisit {
namespace {

bool CannotBePlaced(const Status& status) {
  return status.code() == StatusCode::kFailedPrecondition ||
         status.code() == StatusCode::kInvalidArgument;
}

// The visits that sealed[index] is aligned to: the aligned and trusted ones that were sealed before
// it. Later ones join them if it has failed before, or if a deletion has left none, since it must
// not found a second frame.
Result<std::vector<Visit*>> PlacedVisits(const std::vector<SealedSession>& sealed, size_t index,
                                         const WantedSessions& wanted, JobVisits& visits) {
  std::vector<Visit*> placed;
  std::vector<Visit*> distrusted;
  const auto add = [&](size_t first, size_t end) -> Status {
    for (const SealedSession& other : std::span(sealed).subspan(first, end - first)) {
      REVISIT_ASSIGN(Visit* const visit, visits.Get(other.name));
      const bool flagged =
          wanted.distrusted ? wanted.distrusted->contains(other.name) : other.flagged;
      if (visit->alignment) (flagged ? distrusted : placed).push_back(visit);
    }
    return {};
  };
  REVISIT_TRY(add(0, index));
  if (placed.empty() || sealed[index].unplaceable) REVISIT_TRY(add(index + 1, sealed.size()));
  return placed.empty() ? distrusted : placed;
}

Status AlignThrough(const WantedSessions& wanted, SiteAccess& site, JobVisits& visits,
                    Progress& progress) {
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveAligning(progress));
  REVISIT_TRY(visits.Refresh());  // Another job may have aligned them while this one waited.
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

    REVISIT_ASSIGN(const std::vector<Visit*> placed, PlacedVisits(sealed, index, wanted, visits));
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
      return aligned.Within("cannot place " + QuotedName(session.name));
  }
  return {};
}

}  // namespace

Result<Visit> OpenStored(SiteAccess& site, const std::string& name) {
  REVISIT_ASSIGN(Visit visit, site.Open(name));
  visit.scans_with_depth = stereo::ScansWithDepth;
  return visit;
}

Result<Visit*> JobVisits::Get(const std::string& name) {
  const auto known = std::ranges::find(visits_, name, &Visit::name);
  if (known != visits_.end()) return &*known;
  REVISIT_ASSIGN(Visit visit, Open(name));
  return &visits_.emplace_back(std::move(visit));
}

Result<Visit> JobVisits::Open(const std::string& name) {
  if (!dropped_) {
    REVISIT_ASSIGN(const std::vector<SealedSession> sealed, site_.ListSealed());
    dropped_.emplace();
    for (const SealedSession& session : sealed) {
      if (session.scans_dropped) dropped_->insert(session.name);
    }
  }
  REVISIT_ASSIGN(Visit visit, OpenStored(site_, name));
  return dropped_->contains(name) ? history::RemainsOf(visit) : visit;
}

Status JobVisits::Refresh() {
  for (Visit& visit : visits_) {
    if (visit.alignment) continue;
    REVISIT_ASSIGN(visit, Open(visit.name));
  }
  return {};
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
          "session " + QuotedName(name) +
          " was left out: it cannot be placed on the site. Compare it with another to see why");
    }
  }
  return placed;
}

}  // namespace revisit
