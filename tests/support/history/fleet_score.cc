#include "tests/support/history/fleet_score.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "algorithms/simulation/find_truth.h"
#include "proto/geometry.h"
#include "proto/timestamps.h"

namespace revisit {
namespace {

using simulation::FleetSession;

constexpr double kToleranceM = 0.15;
constexpr double kSameSpotM = 0.9;  // Things stand at least 2.3 m apart.

// One end of a true change.
struct TrueEnd {
  ChangeKind side;  // Added, removed or recolored.
  Eigen::Vector2d spot_m;
};

struct Happening {
  std::string name;
  size_t session;  // The first after it.
  std::vector<TrueEnd> ends;
};

std::vector<Happening> HappeningsOf(const std::vector<FleetSession>& sessions) {
  std::vector<Happening> happenings;
  for (size_t session = 1; session < sessions.size(); ++session) {
    const simulation::Scene& before = sessions[session - 1].plan.scene;
    const simulation::Scene& after = sessions[session].plan.scene;
    for (const scoring::TrueChange& change : simulation::ListChanges(before, after)) {
      Happening& happening = happenings.emplace_back(Happening{change.name, session});
      for (const ChangeKind side :
           {ChangeKind::kRemoved, ChangeKind::kAdded, ChangeKind::kRecolored}) {
        if (!scoring::IsOnSide(change.kind, side)) continue;
        const simulation::Object* object =
            (side == ChangeKind::kRemoved ? before : after).Find(change.name);
        happening.ends.push_back({side, object->T_world_object.translation().head<2>()});
      }
    }
  }
  return happenings;
}

// Whether some two sound sessions, with nothing else happening at the spot between them, could
// tell.
bool WasSeen(const Happening& happening, const TrueEnd& end, const std::vector<Happening>& all,
             const std::vector<FleetSession>& sessions,
             std::map<std::pair<size_t, size_t>, scoring::Truth>& truths) {
  size_t first = 0;
  size_t last = sessions.size() - 1;
  for (const Happening& other : all) {
    const auto is_here = [&](const TrueEnd& one) {
      return (one.spot_m - end.spot_m).norm() < kSameSpotM;
    };
    if (&other == &happening || std::ranges::none_of(other.ends, is_here)) continue;
    if (other.session < happening.session) first = std::max(first, other.session);
    if (other.session > happening.session) last = std::min(last, other.session - 1);
  }
  for (size_t after = happening.session; after <= last; ++after) {
    for (size_t before = happening.session; before-- > first;) {
      if (sessions[before].miscalibrated || sessions[after].miscalibrated) continue;
      // Finding the truth is slow, and says no to these.
      const auto has_camera = [&](size_t session) {
        return std::holds_alternative<simulation::DepthCamera>(sessions[session].plan.sensor);
      };
      if (end.side == ChangeKind::kRecolored && !(has_camera(before) && has_camera(after)))
        continue;
      const auto [truth, is_new] = truths.try_emplace({before, after});
      if (is_new) {
        truth->second = FindTruth(simulation::SimulatedSession(sessions[before].plan),
                                  simulation::SimulatedSession(sessions[after].plan), kToleranceM);
      }
      for (const scoring::TrueChange& change : truth->second.changes) {
        const bool told =
            (end.side == ChangeKind::kRemoved ? change.before : change.after).required;
        if (change.name == happening.name && told) return true;
      }
    }
  }
  return false;
}

// The times in which the entry says that this happened at the end's spot, if it does.
const v1::Interval* IntervalFor(const v1::Entry& entry, const TrueEnd& end) {
  const v1::Change& change = entry.change();
  const auto kind = static_cast<ChangeKind>(change.kind() - 1);
  const auto at_spot = [&](const v1::Vector3& at_m) {
    return (proto::FromProto(at_m).head<2>() - end.spot_m).norm() < kSameSpotM;
  };
  const bool from = kind == ChangeKind::kMoved && end.side == ChangeKind::kRemoved;
  if (scoring::IsOnSide(kind, end.side) && at_spot(from ? change.from_m() : change.center_m()))
    return &change.between();
  return nullptr;
}

bool Holds(const v1::Interval& interval, int64_t first_after_ns) {
  return *proto::ToNanoseconds(interval.before_time()) < first_after_ns &&
         first_after_ns <= *proto::ToNanoseconds(interval.after_time());
}

// An entry that only one session bore out stands for its own undoing too.
bool IsUndoingOf(const v1::Entry& entry, const TrueEnd& end, int64_t first_after_ns) {
  const ChangeKind opposite =
      end.side == ChangeKind::kAdded ? ChangeKind::kRemoved : ChangeKind::kAdded;
  return entry.has_reverted_between() && Holds(entry.reverted_between(), first_after_ns) &&
         IntervalFor(entry, {end.side == ChangeKind::kRecolored ? end.side : opposite,
                             end.spot_m}) != nullptr;
}

}  // namespace

FleetScore ScoreHistory(const std::vector<FleetSession>& sessions,
                        const v1::HistoryUpdate& history) {
  const std::vector<Happening> happenings = HappeningsOf(sessions);
  std::map<std::pair<size_t, size_t>, scoring::Truth> truths;
  std::set<int64_t> true_entries;
  FleetScore score;
  for (const Happening& happening : happenings) {
    const int64_t time_ns = sessions[happening.session].plan.start_time_ns;
    std::set<int64_t> about;
    bool undoing = false;
    bool seen = false;
    for (const TrueEnd& end : happening.ends) {
      seen = seen || WasSeen(happening, end, happenings, sessions, truths);
      for (const v1::Entry& entry : history.entries()) {
        const v1::Interval* interval = IntervalFor(entry, end);
        if (interval != nullptr && Holds(*interval, time_ns)) about.insert(entry.id());
        undoing |= IsUndoingOf(entry, end, time_ns);
      }
    }
    true_entries.insert(about.begin(), about.end());
    if (!seen) continue;
    ++score.seen;
    if (about.size() == 1 || (about.empty() && undoing)) {
      ++score.once;
    } else {
      score.faults.push_back(
          fmt::format("{} {} at ({:.1f}) before {} has the entries [{}]", happening.name,
                      happening.ends.size() == 2 ? "moved" : ChangeKindName(happening.ends[0].side),
                      fmt::join(happening.ends[0].spot_m, ", "), sessions[happening.session].name,
                      fmt::join(about, ", ")));
    }
  }
  for (const v1::Entry& entry : history.entries()) {
    if (true_entries.contains(entry.id())) continue;
    ++(entry.state() == v1::ENTRY_STATE_CONFIRMED ? score.false_confirmed : score.false_tentative);
    score.faults.push_back(
        fmt::format("entry {} is false: {} {} at ({:.1f}) between {} and {}", entry.id(),
                    v1::EntryState_Name(entry.state()), v1::ChangeKind_Name(entry.change().kind()),
                    fmt::join(proto::FromProto(entry.change().center_m()), ", "),
                    entry.change().between().before(), entry.change().between().after()));
  }
  return score;
}

}  // namespace revisit
