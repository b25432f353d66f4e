#include "algorithms/site/open_sessions.h"

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/model/text.h"
#include "algorithms/site/history/without_scans.h"
#include "algorithms/stereo/depth_scans.h"

namespace revisit {
namespace {

// The sessions that sealed[index] is aligned to: the aligned and trusted ones that were sealed
// before it. Later ones join them if it has failed before, or if a deletion has left none, since it
// must not found a second frame.
Result<std::vector<Session*>> ReferenceSessions(const std::vector<SealedSession>& sealed,
                                                size_t index, const WantedSessions& wanted,
                                                OpenSessions& sessions) {
  std::vector<Session*> placed;
  std::vector<Session*> distrusted;
  const auto add = [&](size_t first, size_t end) -> Status {
    for (const SealedSession& other : std::span(sealed).subspan(first, end - first)) {
      if (wanted.Shuns(other)) continue;
      REVISIT_ASSIGN(Session* const session, sessions.Get(other.name));
      const bool flagged =
          wanted.distrusted ? wanted.distrusted->contains(other.name) : other.flagged;
      if (session->alignment) (flagged ? distrusted : placed).push_back(session);
    }
    return {};
  };
  REVISIT_TRY(add(0, index));
  if (placed.empty() || sealed[index].unplaceable) REVISIT_TRY(add(index + 1, sealed.size()));
  return placed.empty() ? distrusted : placed;
}

Status AlignThrough(const WantedSessions& wanted, SiteAccess& site, OpenSessions& sessions,
                    Progress& progress) {
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveAligning(progress));
  REVISIT_TRY(sessions.Refresh());  // Another job may have aligned them while this one waited.
  REVISIT_ASSIGN(const std::vector<SealedSession> sealed, site.ListSealed());
  const auto is_wanted = [&](const SealedSession& listed) {
    return std::ranges::count(wanted.all, listed.name) > 0;
  };
  const size_t end = sealed.rend() - std::find_if(sealed.rbegin(), sealed.rend(), is_wanted);

  for (size_t index = 0; index < end; ++index) {
    const SealedSession& listed = sealed[index];
    REVISIT_TRY(progress.Check());
    if (wanted.Shuns(listed)) continue;
    REVISIT_ASSIGN(Session* const session, sessions.Get(listed.name));
    if (session->alignment || (listed.unplaceable && !wanted.Requires(listed.name))) continue;

    REVISIT_ASSIGN(const std::vector<Session*> placed,
                   ReferenceSessions(sealed, index, wanted, sessions));
    Status aligned =
        site.OnAccountOf(listed.name, [&] { return AlignToSite(*session, placed, progress); });
    sessions.DropCachesExceptOf(wanted);
    if (aligned.ok()) {
      REVISIT_TRY(site.KeepAlignment(listed.name, session->alignment.value()));
      continue;
    }
    if (!history::IsRefusal(aligned)) return aligned;
    session->alignment.reset();
    REVISIT_TRY(site.MarkUnplaceable(listed.name, aligned));
    if (wanted.Requires(listed.name))
      return aligned.Within("cannot place " + QuotedName(listed.name));
  }
  return {};
}

}  // namespace

Result<Session> OpenStored(SiteAccess& site, const std::string& name) {
  REVISIT_ASSIGN(Session session, site.Open(name));
  session.scans_with_depth = stereo::ScansWithDepth;
  return session;
}

Result<Session*> OpenSessions::Get(const std::string& name) {
  const auto known = std::ranges::find(sessions_, name, &Session::name);
  if (known != sessions_.end()) return &*known;
  REVISIT_ASSIGN(Session session, Open(name));
  return &sessions_.emplace_back(std::move(session));
}

Result<Session> OpenSessions::Open(const std::string& name) {
  if (!dropped_) {
    REVISIT_ASSIGN(const std::vector<SealedSession> sealed, site_.ListSealed());
    dropped_.emplace();
    for (const SealedSession& listed : sealed) {
      if (listed.scans_dropped) dropped_->insert(listed.name);
    }
  }
  REVISIT_ASSIGN(Session session, OpenStored(site_, name));
  return dropped_->contains(name) ? history::WithoutScans(session) : session;
}

Status OpenSessions::Refresh() {
  for (Session& session : sessions_) {
    if (session.alignment) continue;
    REVISIT_ASSIGN(session, Open(session.name));
  }
  return {};
}

void OpenSessions::DropCachesExceptOf(const WantedSessions& wanted) {
  for (Session& session : sessions_) {
    if (!wanted.Requires(session.name)) session.cache.reset();
  }
}

Result<std::vector<Session*>> PlaceSessions(const WantedSessions& wanted, SiteAccess& site,
                                            OpenSessions& sessions,
                                            std::vector<std::string>& warnings,
                                            Progress& progress) {
  for (const std::string& name : wanted.all) {
    REVISIT_ASSIGN(const Session* const session, sessions.Get(name));
    if (session->alignment) continue;
    REVISIT_TRY(AlignThrough(wanted, site, sessions, progress));
    break;
  }
  std::vector<Session*> placed;
  for (const std::string& name : wanted.all) {
    REVISIT_ASSIGN(Session* const session, sessions.Get(name));
    if (session->alignment || wanted.Requires(name)) {
      placed.push_back(session);
    } else {
      warnings.push_back(
          "session " + QuotedName(name) +
          " was left out: it cannot be placed on the site. Compare it with another to see why");
    }
  }
  return placed;
}

}  // namespace revisit
