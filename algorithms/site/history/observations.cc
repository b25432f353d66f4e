#include "algorithms/site/history/observations.h"

#include <fmt/format.h>

#include "algorithms/detectors/registry.h"
#include "algorithms/geometry/even_sample.h"
#include "algorithms/site/history/neighbours.h"

namespace revisit::history {
namespace {

constexpr size_t kMostObservationPoints = 1000;

// A pair's observations are the notes "clues/UID/DETECTION" and "points/UID/DETECTION" of the later
// one.
struct StoredObservation {
  std::array<double, 12> motion;  // The top rows of T_after_before, column by column, or zeros.
  double confidence;
  EventKind kind;
  uint32_t moved;
  uint64_t point_count;
};

using StoredPoint = std::array<double, 3>;

struct StoredPair {
  std::vector<StoredObservation> observations;
  std::vector<StoredPoint> points_m;

  StoredObservation& Add(EventKind kind, double confidence,
                         const std::vector<Eigen::Vector3d>& surface_m) {
    const std::vector<Eigen::Vector3d> thinned_m = EvenSample(surface_m, kMostObservationPoints);
    for (const Eigen::Vector3d& at_m : thinned_m)
      points_m.push_back({at_m.x(), at_m.y(), at_m.z()});
    return observations.emplace_back(StoredObservation{{}, confidence, kind, 0, thinned_m.size()});
  }

  void Add(const Change& change) {
    if (change.kind == ChangeKind::kRemoved || change.kind == ChangeKind::kMoved) {
      StoredObservation& observation =
          Add(EventKind::kDisappeared, change.confidence, change.before_points_m);
      observation.moved = change.kind == ChangeKind::kMoved;
      if (change.T_after_before) {
        Eigen::Matrix<double, 3, 4>::Map(observation.motion.data()) =
            change.T_after_before->affine();
      }
    }
    if (change.kind == ChangeKind::kRemoved) return;
    Add(change.kind == ChangeKind::kRecolored ? EventKind::kRecolored : EventKind::kAppeared,
        change.confidence, change.after_points_m);
  }
};

std::string PairName(const Member& before, const Detection& detection) {
  std::string name = before.uid + '/' + detection.detector;
  for (const auto& [option, value] : detection.options)
    name += fmt::format(" {}={}", option, value);
  return name;
}

// A pair that the detector refuses, as it does one with too little in common, has no observations.
Status DetectPair(SessionSeries& series, size_t before, size_t after, const Detection& detection) {
  const Result<ChangeSet> found =
      Detect(detection.detector, detection.options, *series.member(before).session,
             *series.member(after).session, series.progress());
  series.DropViewsExceptOf(after);
  StoredPair pair;
  if (found.ok()) {
    for (const Change& change : found->changes) pair.Add(change);
  } else if (!IsRefusal(found.status())) {
    return found.status();
  }
  const std::string name = PairName(series.member(before), detection);
  series.pair_cache(after).Put("clues/" + name, pair.observations);
  series.pair_cache(after).Put("points/" + name, pair.points_m);
  return series.pair_cache(after).Save();
}

Status AppendObservations(SessionSeries& series, size_t before, size_t after,
                          const Detection& detection, std::vector<Observation>& observations) {
  const std::string name = PairName(series.member(before), detection);
  const auto stored = series.pair_cache(after).Get<StoredObservation>("clues/" + name);
  const auto points_m = series.pair_cache(after).Get<StoredPoint>("points/" + name);
  if (!stored || !points_m) return {};
  size_t next = 0;
  for (const StoredObservation& one : *stored) {
    if (one.point_count > points_m->size() - next)
      return DataLoss("a stored change has lost its points");
    Observation& observation = observations.emplace_back(Observation{
        .name = fmt::format("{:x}", Digest(Digest(next, series.member(after).uid), name)),
        .kind = one.kind,
        .before = before,
        .after = after,
        .detector = detection.detector,
        .confidence = one.confidence,
        .cell_m = std::max(series.summary(before).cell_m, series.summary(after).cell_m),
        .in_colour = series.summary(before).has_colour && series.summary(after).has_colour,
        .moved = one.moved != 0});
    for (size_t i = 0; i < one.point_count; ++i) {
      observation.box_m.extend(observation.points_m.emplace_back((*points_m)[next++].data()));
    }
    if (one.motion == decltype(one.motion){}) continue;
    observation.T_after_before.emplace(Eigen::Isometry3d::Identity()).affine() =
        Eigen::Matrix<double, 3, 4>::Map(one.motion.data());
  }
  return {};
}

// A member without scans cannot be compared anew. It keeps its references while the choice is the
// same, and after that makes do with all of `trusted` that it was ever compared with.
Result<Indices> ReferencesOf(SessionSeries& series, size_t index, Indices trusted) {
  const auto is_new = [&](uint32_t other) {
    return series.pair_cache(index)
        .NamesStartingWith("clues/" + series.member(other).uid + '/')
        .empty();
  };
  REVISIT_ASSIGN(Indices chosen, ChooseReferences(series, index, trusted));
  if (!series.member(index).scans_dropped || std::ranges::none_of(chosen, is_new)) return chosen;
  std::erase_if(trusted, is_new);
  return trusted;
}

}  // namespace

Result<std::vector<Observation>> GatherObservations(SessionSeries& series,
                                                    const std::vector<Trust>& trust_levels,
                                                    WorkLedger& ledger) {
  std::vector<Observation> observations;
  Indices trusted;
  for (size_t index = 0; index < series.size(); ++index) {
    if (trust_levels[index].flagged()) continue;
    const Member& member = series.member(index);
    Indices references;
    if (!member.detections.empty()) {
      REVISIT_ASSIGN(references, ReferencesOf(series, index, trusted));
    }
    for (const uint32_t before : references) {
      for (const Detection& detection : member.detections) {
        const std::string name = "clues/" + PairName(series.member(before), detection);
        if (!member.scans_dropped && !series.pair_cache(index).Get<StoredObservation>(name)) {
          REVISIT_TRY(ledger.OnAccountOf(
              member.session->name, [&] { return DetectPair(series, before, index, detection); }));
        }
        REVISIT_TRY(AppendObservations(series, before, index, detection, observations));
      }
    }
    trusted.push_back(index);
  }
  return observations;
}

}  // namespace revisit::history
