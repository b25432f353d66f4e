#include "server/jobs/compare.h"

#include <algorithm>
#include <list>

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/detectors/registry.h"
#include "proto/names.h"

namespace revisit::server {
namespace {

// One Visit for each session that a job touches, since a Visit caches its decoded scans.
class JobVisits {
 public:
  explicit JobVisits(SiteAccess& site) : site_(site) {}

  Result<Visit*> Get(const std::string& name) {
    const auto known = std::ranges::find(visits_, name, &Visit::name);
    if (known != visits_.end()) return &*known;
    REVISIT_ASSIGN(Visit visit, site_.Open(name));
    return &visits_.emplace_back(std::move(visit));
  }

  // Bounds the memory of a job that has to align many sessions on the way to its own.
  void DropCachesExceptOf(const v1::Comparison& comparison) {
    for (Visit& visit : visits_) {
      if (visit.name != comparison.before() && visit.name != comparison.after())
        visit.cache.reset();
    }
  }

  void Clear() { visits_.clear(); }

 private:
  SiteAccess& site_;
  std::list<Visit> visits_;
};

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

Status AlignThrough(const v1::Comparison& comparison, SiteAccess& site, JobVisits& visits,
                    Progress& progress) {
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveAligning(progress));
  visits.Clear();  // Another job may have aligned them while this one waited.
  REVISIT_ASSIGN(const std::vector<SealedSession> sealed, site.ListSealed());
  const auto is_compared = [&](const SealedSession& session) {
    return session.name == comparison.before() || session.name == comparison.after();
  };
  const size_t end = sealed.rend() - std::find_if(sealed.rbegin(), sealed.rend(), is_compared);

  for (size_t index = 0; index < end; ++index) {
    const SealedSession& session = sealed[index];
    REVISIT_TRY(progress.Check());
    REVISIT_ASSIGN(Visit* const visit, visits.Get(session.name));
    if (visit->alignment || (session.unplaceable && !is_compared(session))) continue;

    REVISIT_ASSIGN(const std::vector<Visit*> placed, PlacedVisits(sealed, index, visits));
    Status aligned = AlignToSite(*visit, placed, progress);
    visits.DropCachesExceptOf(comparison);
    if (aligned.ok()) {
      REVISIT_TRY(site.KeepAlignment(session.name, visit->alignment.value()));
      continue;
    }
    if (!CannotBePlaced(aligned)) return aligned;
    visit->alignment.reset();
    REVISIT_TRY(site.MarkUnplaceable(session.name, aligned));
    if (is_compared(session)) return aligned.Within("cannot place " + proto::Quoted(session.name));
  }
  return {};
}

}  // namespace

Result<ChangeSet> RunComparison(const v1::Comparison& comparison, SiteAccess& site,
                                Progress& progress) {
  JobVisits visits(site);
  REVISIT_ASSIGN(Visit * before, visits.Get(comparison.before()));
  REVISIT_ASSIGN(Visit * after, visits.Get(comparison.after()));
  if (!before->alignment || !after->alignment) {
    REVISIT_TRY(AlignThrough(comparison, site, visits, progress));
    REVISIT_ASSIGN(before, visits.Get(comparison.before()));
    REVISIT_ASSIGN(after, visits.Get(comparison.after()));
  }
  const Settings settings(comparison.options().begin(), comparison.options().end());
  return Detect(comparison.detector(), settings, *before, *after, progress);
}

}  // namespace revisit::server
