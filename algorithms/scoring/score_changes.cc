#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "algorithms/scoring/labelled_points.h"
#include "algorithms/scoring/score.h"

namespace revisit::scoring {
namespace {

constexpr double kRightShare = 0.5;
constexpr double kFoundShare = 0.3;

const TrueSurface& SurfaceOn(const TrueChange& change, ChangeKind side) {
  return side == ChangeKind::kRemoved ? change.before : change.after;
}

size_t CountLabelled(const std::vector<std::optional<int>>& labels) {
  return labels.size() - std::count(labels.begin(), labels.end(), std::nullopt);
}

struct JudgedReports {
  LabelledPoints all;  // Labelled with the report's id.
  LabelledPoints right;
  std::set<std::pair<int, int>> lies_on;  // A right report's id, and the index of a true change.
};

JudgedReports JudgeReports(const ChangeSet& change_set, const Truth& truth, ChangeKind side,
                           Score& score) {
  LabelledPoints real;
  for (int i = 0; i < std::ssize(truth.changes); ++i) {
    const TrueChange& change = truth.changes[i];
    if (IsOnSide(change.kind, side)) real.Add(SurfaceOn(change, side).points_m, i);
  }
  JudgedReports reports;
  for (const Change& report : change_set.changes) {
    if (!IsOnSide(report.kind, side)) continue;
    const std::vector<Eigen::Vector3d> points_m = JudgedPoints(
        side == ChangeKind::kRemoved ? report.before_points_m : report.after_points_m, truth);
    const auto objects = real.LabelsNear(points_m, truth.tolerance_m);
    score.points_reported += points_m.size();
    score.points_right += CountLabelled(objects);
    reports.all.Add(points_m, report.id);
    if (CountLabelled(objects) < kRightShare * points_m.size()) {
      ++score.false_alarms;
      score.false_alarm_ids.push_back(report.id);
      continue;
    }
    reports.right.Add(points_m, report.id);
    for (const std::optional<int>& object : objects) {
      if (object) reports.lies_on.emplace(report.id, *object);
    }
  }
  return reports;
}

// Returns, by the index of each true change that was found, the report that covers most of it.
std::map<int, int> ScoreSide(const ChangeSet& change_set, const Truth& truth, ChangeKind side,
                             Score& score) {
  const JudgedReports reports = JudgeReports(change_set, truth, side, score);
  std::map<int, int> finders;
  for (int i = 0; i < std::ssize(truth.changes); ++i) {
    const TrueChange& change = truth.changes[i];
    const auto& [points_m, required] = SurfaceOn(change, side);
    if (!IsOnSide(change.kind, side) || !required || points_m.empty()) continue;
    ++score.objects;
    score.points_true += points_m.size();
    score.points_found += CountLabelled(reports.all.LabelsNear(points_m, truth.tolerance_m));

    const auto cover = reports.right.LabelsNear(points_m, truth.tolerance_m);
    if (CountLabelled(cover) < kFoundShare * points_m.size()) {
      score.missed.push_back(fmt::format("{} ({})", change.name, ChangeKindName(side)));
      continue;
    }
    std::map<int, int> points_of_report;
    for (const std::optional<int>& id : cover) {
      if (id) ++points_of_report[*id];
    }
    const auto is_piece = [&](const auto& entry) {
      return reports.lies_on.contains({entry.first, i});
    };
    ++score.found;
    score.splits += std::ranges::count_if(points_of_report, is_piece) > 1;
    finders[i] =
        std::ranges::max_element(points_of_report, {}, [](auto& e) { return e.second; })->first;
  }
  return finders;
}

}  // namespace

Score ScoreChanges(const ChangeSet& change_set, const Truth& truth) {
  Score score;
  const std::map<int, int> sources = ScoreSide(change_set, truth, ChangeKind::kRemoved, score);
  const std::map<int, int> targets = ScoreSide(change_set, truth, ChangeKind::kAdded, score);
  if (truth.judges_colour) ScoreSide(change_set, truth, ChangeKind::kRecolored, score);

  for (const TrueChange& change : truth.changes) {
    score.moves +=
        change.kind == ChangeKind::kMoved && change.before.required && change.after.required;
  }
  for (const auto& [object, id] : targets) {
    const auto source = sources.find(object);
    if (source != sources.end() && source->second == id) {
      ++score.moves_paired;
    } else {
      score.moves_wrong +=
          std::ranges::any_of(sources, [id = id](auto& e) { return e.second == id; });
    }
  }
  return score;
}

}  // namespace revisit::scoring
