#include "server/jobs/upkeep.h"

#include "algorithms/model/text.h"
#include "algorithms/site/history/history.h"
#include "algorithms/site/session_intake.h"
#include "proto/change_sets.h"
#include "proto/timestamps.h"

namespace revisit::server {
namespace {

v1::Standing StandingToProto(const history::Trust& trust) {
  // Rounded, so that each new session does not revise every entry by a hair.
  const auto rounded = [](double share) { return std::round(share * 100) / 100; };
  v1::Standing message;
  message.set_agreement(rounded(trust.agreement));
  message.set_weight(rounded(trust.weight));
  message.set_flagged(trust.flagged());
  message.set_problem(Printable(trust.problem));
  return message;
}

v1::Interval IntervalOf(const history::SessionSeries& series, const history::Gap& gap) {
  v1::Interval interval;
  interval.set_before(series.member(gap.before).session->name);
  interval.set_after(series.member(gap.after).session->name);
  *interval.mutable_before_time() = proto::ToTimestamp(series.member(gap.before).time_ns);
  *interval.mutable_after_time() = proto::ToTimestamp(series.member(gap.after).time_ns);
  return interval;
}

v1::Witness WitnessOf(const history::Member& member, const history::Trust& trust) {
  v1::Witness witness;
  witness.set_session(member.session->name);
  witness.set_robot(member.robot);
  *witness.mutable_visit_time() = proto::ToTimestamp(member.time_ns);
  witness.set_weight(StandingToProto(trust).weight());
  return witness;
}

stored::UpkeepResult::NewEntry NewEntryOf(const history::Entry& entry,
                                          const history::SessionSeries& series,
                                          const std::vector<history::Trust>& trust_levels) {
  static_assert(static_cast<int>(history::EntryState::kReverted) + 1 == v1::ENTRY_STATE_REVERTED);
  const proto::ChangeSetParts parts = proto::ToProto(ChangeSet{.changes = {entry.change}});
  stored::UpkeepResult::NewEntry new_entry;
  new_entry.mutable_points()->mutable_pieces()->Add(parts.points.begin(), parts.points.end());
  v1::Entry& message = *new_entry.mutable_entry();
  *message.mutable_change() = parts.changes.front();
  *message.mutable_change()->mutable_between() = IntervalOf(series, entry.gap);
  message.set_state(static_cast<v1::EntryState>(static_cast<int>(entry.state) + 1));
  if (entry.reverted) *message.mutable_reverted_between() = IntervalOf(series, *entry.reverted);
  for (const size_t i : entry.supporting)
    *message.add_supporting() = WitnessOf(series.member(i), trust_levels[i]);
  for (const size_t i : entry.opposing)
    *message.add_opposing() = WitnessOf(series.member(i), trust_levels[i]);
  message.mutable_detectors()->Add(entry.detectors.begin(), entry.detectors.end());
  message.set_track(static_cast<int64_t>(entry.track));
  return new_entry;
}

}  // namespace

Result<stored::UpkeepResult> RunUpkeep(const v1::Upkeep& upkeep, SiteAccess& site,
                                       Progress& progress) {
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveMapping(progress));
  if (upkeep.realign()) {
    REVISIT_ASSIGN(const SiteAccess::Lease aligning, site.ReserveAligning(progress));
    REVISIT_TRY(site.ForgetAlignments());
  }
  std::optional<SessionIntake> intake(std::in_place, site, progress);
  REVISIT_ASSIGN(const bool taken, intake->Take(/*may_reject_first=*/true));
  if (!taken) REVISIT_TRY(intake.emplace(site, progress).Take(/*may_reject_first=*/false).status());
  history::SessionSeries& series = intake->series();
  REVISIT_ASSIGN(const std::vector<history::Trust> trust_levels, history::WeighSessions(series));
  REVISIT_ASSIGN(const std::vector<history::Entry> entries,
                 history::WriteHistory(series, trust_levels, site));

  stored::UpkeepResult result;
  for (const history::Entry& entry : entries)
    *result.add_entries() = NewEntryOf(entry, series, trust_levels);
  for (size_t index = 0; index < series.size(); ++index) {
    (*result.mutable_standings())[series.member(index).uid] = StandingToProto(trust_levels[index]);
    if (!series.member(index).scans_dropped) result.add_droppable(series.member(index).uid);
  }
  for (const auto& [uid, problem] : intake->problems()) {
    (*result.mutable_standings())[uid] =
        StandingToProto({.agreement = 0, .weight = 0, .problem = problem});
  }
  return result;
}

}  // namespace revisit::server
