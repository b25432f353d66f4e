#include "algorithms/site/roll_call.h"

#include "algorithms/model/text.h"
#include "algorithms/site/challenge.h"
#include "algorithms/site/history/standings.h"

namespace revisit {
namespace {

// One such session must not hold up the site's history for ever.
bool IsSessionsOwnFault(const Status& status) {
  return status.code() == StatusCode::kFailedPrecondition ||
         status.code() == StatusCode::kInvalidArgument;
}

}  // namespace

Result<bool> RollCall::Take(bool may_overrule) {
  REVISIT_ASSIGN(const std::vector<SealedSession> sealed, site_.ListSealed());
  std::vector<SealedSession> unaligned;
  for (const SealedSession& listed : sealed) {
    REVISIT_TRY(progress_.Check());
    REVISIT_ASSIGN(const Session* const session, sessions_.Get(listed.name));
    if (session->alignment) {
      REVISIT_TRY(Admit(listed));
    } else {
      unaligned.push_back(listed);
      if (listed.unplaceable)
        problems_[listed.uid] =
            "cannot place " + QuotedName(listed.name) + ": " + *listed.unplaceable;
    }
  }
  for (size_t index = 0; index < sealed.size(); ++index) {
    const SealedSession& listed = sealed[index];
    const bool is_new =
        !listed.unplaceable && std::ranges::count(unaligned, listed.uid, &SealedSession::uid) > 0;
    if (is_new) REVISIT_TRY(Align(listed));
    if (!may_overrule || listed.weighed) continue;
    REVISIT_ASSIGN(const bool overruled,
                   ChallengeFounder(std::span(sealed).first(index + 1), archive_, site_));
    if (overruled) return false;
  }
  // One that came too early to be placed gets another try once others have been where it was.
  for (const SealedSession& listed : unaligned) {
    if (!problems_.contains(listed.uid)) continue;
    REVISIT_ASSIGN(const bool worth_trying, HasNewGround(listed));
    if (worth_trying) REVISIT_TRY(Align(listed));
  }
  return true;
}

Status RollCall::Admit(const SealedSession& listed) {
  REVISIT_ASSIGN(Session* const session, sessions_.Get(listed.name));
  Status added = archive_.Add(
      {session, listed.uid, listed.robot, listed.time_ns, listed.detections, listed.scans_dropped});
  if (IsSessionsOwnFault(added)) {
    problems_[listed.uid] = added.message();
    return {};
  }
  problems_.erase(listed.uid);
  if (!listed.weighed || listed.unplaceable) newcomers_.insert(listed.uid);
  sessions_.DropCachesExceptOf({.required = {listed.name}});
  return added;
}

Status RollCall::Align(const SealedSession& listed) {
  REVISIT_ASSIGN(const std::vector<history::Standing> standings, history::WeighSessions(archive_));
  std::set<std::string> distrusted;
  for (size_t index = 0; index < archive_.size(); ++index) {
    if (standings[index].flagged()) distrusted.insert(archive_.member(index).session->name);
  }
  std::vector<std::string> warnings;
  const WantedSessions wanted = {{listed.name}, {listed.name}, std::move(distrusted)};
  Status placed = PlaceSessions(wanted, site_, sessions_, warnings, progress_).status();
  if (placed.ok()) return Admit(listed);
  if (!IsSessionsOwnFault(placed)) return placed;
  problems_[listed.uid] = placed.message();
  return {};
}

// Whether a tenth of its path, as it gave it, lies where only newcomers have looked.
Result<bool> RollCall::HasNewGround(const SealedSession& listed) {
  REVISIT_ASSIGN(const Session* const session, sessions_.Get(listed.name));
  const std::vector<Eigen::Vector3d> path_m = GivenPath(*session);
  const size_t least = std::max<size_t>(1, path_m.size() / 10);
  std::vector<bool> is_new(path_m.size());
  for (const bool of_newcomers : {true, false}) {
    for (size_t index = 0; index < archive_.size(); ++index) {
      if (newcomers_.contains(archive_.member(index).uid) != of_newcomers) continue;
      REVISIT_ASSIGN(const auto imprint, archive_.ImprintOf(index));
      for (size_t i = 0; i < path_m.size(); ++i) {
        if (imprint->At(path_m[i]) != history::Space::kUnseen) is_new[i] = of_newcomers;
      }
      if (!of_newcomers && std::ranges::count(is_new, true) == 0) return false;
    }
  }
  return static_cast<size_t>(std::ranges::count(is_new, true)) >= least;
}

}  // namespace revisit
