#include "server/jobs/upkeep.h"

#include "algorithms/model/text.h"
#include "algorithms/site/history/history.h"
#include "algorithms/site/roll_call.h"
#include "proto/change_sets.h"
#include "proto/timestamps.h"

namespace revisit::server {
namespace {

v1::Standing StandingToProto(const history::Standing& standing) {
  // Rounded, so that each new session does not revise every entry by a hair.
  const auto rounded = [](double share) { return std::round(share * 100) / 100; };
  v1::Standing message;
  message.set_agreement(rounded(standing.agreement));
  message.set_weight(rounded(standing.weight));
  message.set_flagged(standing.flagged());
  message.set_problem(Printable(standing.problem));
  return message;
}

v1::Interval IntervalOf(const history::Archive& archive, const history::Gap& gap) {
  v1::Interval interval;
  interval.set_before(archive.member(gap.before).session->name);
  interval.set_after(archive.member(gap.after).session->name);
  *interval.mutable_before_time() = proto::ToTimestamp(archive.member(gap.before).time_ns);
  *interval.mutable_after_time() = proto::ToTimestamp(archive.member(gap.after).time_ns);
  return interval;
}

v1::Witness WitnessOf(const history::Member& member, const history::Standing& standing) {
  v1::Witness witness;
  witness.set_session(member.session->name);
  witness.set_robot(member.robot);
  *witness.mutable_visit_time() = proto::ToTimestamp(member.time_ns);
  witness.set_weight(StandingToProto(standing).weight());
  return witness;
}

stored::UpkeepResult::Finding FindingOf(const history::Entry& entry,
                                        const history::Archive& archive,
                                        const std::vector<history::Standing>& standings) {
  static_assert(static_cast<int>(history::EntryState::kReverted) + 1 == v1::ENTRY_STATE_REVERTED);
  const proto::ChangeSetParts parts = proto::ToProto(ChangeSet{.changes = {entry.change}});
  stored::UpkeepResult::Finding finding;
  finding.mutable_points()->mutable_pieces()->Add(parts.points.begin(), parts.points.end());
  v1::Entry& message = *finding.mutable_entry();
  *message.mutable_change() = parts.changes.front();
  *message.mutable_change()->mutable_between() = IntervalOf(archive, entry.gap);
  message.set_state(static_cast<v1::EntryState>(static_cast<int>(entry.state) + 1));
  if (entry.reverted) *message.mutable_reverted_between() = IntervalOf(archive, *entry.reverted);
  for (const size_t i : entry.supporting)
    *message.add_supporting() = WitnessOf(archive.member(i), standings[i]);
  for (const size_t i : entry.opposing)
    *message.add_opposing() = WitnessOf(archive.member(i), standings[i]);
  message.mutable_detectors()->Add(entry.detectors.begin(), entry.detectors.end());
  message.set_track(static_cast<int64_t>(entry.track));
  return finding;
}

}  // namespace

Result<stored::UpkeepResult> RunUpkeep(SiteAccess& site, Progress& progress) {
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveMapping(progress));
  std::optional<RollCall> roll(std::in_place, site, progress);
  REVISIT_ASSIGN(const bool taken, roll->Take(/*may_overrule=*/true));
  if (!taken) REVISIT_TRY(roll.emplace(site, progress).Take(/*may_overrule=*/false).status());
  history::Archive& archive = roll->archive();
  REVISIT_ASSIGN(const std::vector<history::Standing> standings, history::WeighSessions(archive));
  REVISIT_ASSIGN(const std::vector<history::Entry> entries,
                 history::WriteHistory(archive, standings));

  stored::UpkeepResult result;
  for (const history::Entry& entry : entries)
    *result.add_findings() = FindingOf(entry, archive, standings);
  for (size_t index = 0; index < archive.size(); ++index) {
    (*result.mutable_standings())[archive.member(index).uid] = StandingToProto(standings[index]);
    if (!archive.member(index).scans_dropped) result.add_droppable(archive.member(index).uid);
  }
  for (const auto& [uid, problem] : roll->problems()) {
    (*result.mutable_standings())[uid] =
        StandingToProto({.agreement = 0, .weight = 0, .problem = problem});
  }
  return result;
}

}  // namespace revisit::server
