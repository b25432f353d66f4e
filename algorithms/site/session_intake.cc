#include "algorithms/site/session_intake.h"

#include "algorithms/model/text.h"
#include "algorithms/site/first_session_check.h"
#include "algorithms/site/history/trust.h"

namespace revisit {

Result<bool> SessionIntake::Take(bool may_reject_first) {
  REVISIT_ASSIGN(std::vector<SealedSession> sealed, site_.ListSealed());
  std::erase_if(sealed, [](const SealedSession& listed) { return listed.set_aside; });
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
    if (!may_reject_first || listed.weighed) continue;
    REVISIT_ASSIGN(const bool rejected,
                   CheckFirstSession(std::span(sealed).first(index + 1), series_, site_));
    if (rejected) return false;
  }
  // One that came too early to be placed gets another try once others have been where it was.
  for (const SealedSession& listed : unaligned) {
    if (!problems_.contains(listed.uid)) continue;
    REVISIT_ASSIGN(const bool worth_trying, HasNewGround(listed));
    if (worth_trying) REVISIT_TRY(Align(listed));
  }
  return true;
}

Status SessionIntake::Admit(const SealedSession& listed) {
  REVISIT_ASSIGN(Session* const session, sessions_.Get(listed.name));
  const auto add = [&] {
    return series_.Add({session, listed.uid, listed.robot, listed.time_ns, listed.detections,
                        listed.scans_dropped, listed.is_survey});
  };
  const bool has_layers = listed.weighed && !listed.flagged;
  Status added = has_layers ? add() : site_.OnAccountOf(listed.name, add);
  if (history::IsRefusal(added)) {
    problems_[listed.uid] = added.message();
    return {};
  }
  problems_.erase(listed.uid);
  if (!listed.weighed || listed.unplaceable) newcomers_.insert(listed.uid);
  sessions_.DropCachesExceptOf({.required = {listed.name}});
  return added;
}

Status SessionIntake::Align(const SealedSession& listed) {
  REVISIT_ASSIGN(const std::vector<history::Trust> trust_levels, history::WeighSessions(series_));
  std::set<std::string> distrusted;
  for (size_t index = 0; index < series_.size(); ++index) {
    if (trust_levels[index].flagged()) distrusted.insert(series_.member(index).session->name);
  }
  std::vector<std::string> warnings;
  const WantedSessions wanted = {{listed.name}, {listed.name}, std::move(distrusted)};
  Status placed = PlaceSessions(wanted, site_, sessions_, warnings, progress_).status();
  if (placed.ok()) return Admit(listed);
  if (!history::IsRefusal(placed)) return placed;
  problems_[listed.uid] = placed.message();
  return {};
}

// Whether a tenth of its path, as it gave it, lies where only newcomers have looked.
Result<bool> SessionIntake::HasNewGround(const SealedSession& listed) {
  REVISIT_ASSIGN(const Session* const session, sessions_.Get(listed.name));
  const std::vector<Eigen::Vector3d> path_m = GivenPath(*session);
  const size_t least = std::max<size_t>(1, path_m.size() / 10);
  std::vector<bool> is_new(path_m.size());
  for (const bool of_newcomers : {true, false}) {
    for (size_t index = 0; index < series_.size(); ++index) {
      if (newcomers_.contains(series_.member(index).uid) != of_newcomers) continue;
      REVISIT_ASSIGN(const auto seen_space, series_.SeenSpaceOf(index));
      for (size_t i = 0; i < path_m.size(); ++i) {
        if (seen_space->At(path_m[i]) != history::Space::kUnseen) is_new[i] = of_newcomers;
      }
      if (!of_newcomers && std::ranges::count(is_new, true) == 0) return false;
    }
  }
  return static_cast<size_t>(std::ranges::count(is_new, true)) >= least;
}

}  // namespace revisit
