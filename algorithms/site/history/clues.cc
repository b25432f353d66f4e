#include "algorithms/site/history/clues.h"

#include <fmt/format.h>

#include "algorithms/detectors/registry.h"
#include "algorithms/geometry/even_sample.h"
#include "algorithms/site/history/neighbours.h"

namespace revisit::history {
namespace {

constexpr size_t kMostCluePoints = 1000;

// A pair's clues are the notes "clues/UID/DETECTION" and "points/UID/DETECTION" of the later one.
struct StoredClue {
  std::array<double, 12> motion;  // The top rows of T_after_before, column by column, or zeros.
  double confidence;
  Turn turn;
  uint32_t moved;
  uint64_t point_count;
};

using StoredPoint = std::array<double, 3>;

struct StoredPair {
  std::vector<StoredClue> clues;
  std::vector<StoredPoint> points_m;

  StoredClue& Add(Turn turn, double confidence, const std::vector<Eigen::Vector3d>& surface_m) {
    const std::vector<Eigen::Vector3d> thinned_m = EvenSample(surface_m, kMostCluePoints);
    for (const Eigen::Vector3d& at_m : thinned_m)
      points_m.push_back({at_m.x(), at_m.y(), at_m.z()});
    return clues.emplace_back(StoredClue{{}, confidence, turn, 0, thinned_m.size()});
  }

  void Add(const Change& change) {
    if (change.kind == ChangeKind::kRemoved || change.kind == ChangeKind::kMoved) {
      StoredClue& clue = Add(Turn::kWent, change.confidence, change.before_points_m);
      clue.moved = change.kind == ChangeKind::kMoved;
      if (change.T_after_before) {
        Eigen::Matrix<double, 3, 4>::Map(clue.motion.data()) = change.T_after_before->affine();
      }
    }
    if (change.kind == ChangeKind::kRemoved) return;
    Add(change.kind == ChangeKind::kRecolored ? Turn::kRepainted : Turn::kCame, change.confidence,
        change.after_points_m);
  }
};

std::string PairName(const Member& before, const Detection& detection) {
  std::string name = before.uid + '/' + detection.detector;
  for (const auto& [option, value] : detection.options)
    name += fmt::format(" {}={}", option, value);
  return name;
}

// A pair that the detector refuses, as it does one with too little in common, has no clues.
Status DetectPair(Archive& archive, size_t before, size_t after, const Detection& detection) {
  const Result<ChangeSet> found =
      Detect(detection.detector, detection.options, *archive.member(before).session,
             *archive.member(after).session, archive.progress());
  archive.DropViewsExceptOf(after);
  StoredPair pair;
  if (found.ok()) {
    for (const Change& change : found->changes) pair.Add(change);
  } else if (found.status().code() != StatusCode::kFailedPrecondition &&
             found.status().code() != StatusCode::kInvalidArgument) {
    return found.status();
  }
  const std::string name = PairName(archive.member(before), detection);
  archive.notebook(after).Put("clues/" + name, pair.clues);
  archive.notebook(after).Put("points/" + name, pair.points_m);
  return archive.notebook(after).Save();
}

Status AppendClues(Archive& archive, size_t before, size_t after, const Detection& detection,
                   std::vector<Clue>& clues) {
  const std::string name = PairName(archive.member(before), detection);
  const auto stored = archive.notebook(after).Get<StoredClue>("clues/" + name);
  const auto points_m = archive.notebook(after).Get<StoredPoint>("points/" + name);
  if (!stored || !points_m) return {};
  size_t next = 0;
  for (const StoredClue& one : *stored) {
    if (one.point_count > points_m->size() - next) return DataLoss("a clue has lost its points");
    Clue& clue = clues.emplace_back(
        Clue{.name = fmt::format("{:x}", Digest(Digest(next, archive.member(after).uid), name)),
             .turn = one.turn,
             .before = before,
             .after = after,
             .detector = detection.detector,
             .confidence = one.confidence,
             .cell_m = std::max(archive.summary(before).cell_m, archive.summary(after).cell_m),
             .in_colour = archive.summary(before).has_colour && archive.summary(after).has_colour,
             .moved = one.moved != 0});
    for (size_t i = 0; i < one.point_count; ++i) {
      clue.box_m.extend(clue.points_m.emplace_back((*points_m)[next++].data()));
    }
    if (one.motion == decltype(one.motion){}) continue;
    clue.T_after_before.emplace(Eigen::Isometry3d::Identity()).affine() =
        Eigen::Matrix<double, 3, 4>::Map(one.motion.data());
  }
  return {};
}

// All of `trusted` that the member was ever compared with.
Indices NotedReferences(Archive& archive, size_t index, Indices trusted) {
  std::erase_if(trusted, [&](uint32_t other) {
    return archive.notebook(index)
        .NamesStartingWith("clues/" + archive.member(other).uid + '/')
        .empty();
  });
  return trusted;
}

}  // namespace

Result<std::vector<Clue>> GatherClues(Archive& archive, const std::vector<Standing>& standings) {
  std::vector<Clue> clues;
  Indices trusted;
  for (size_t index = 0; index < archive.size(); ++index) {
    if (standings[index].flagged()) continue;
    const Member& member = archive.member(index);
    Indices references;
    if (member.scans_dropped) {
      references = NotedReferences(archive, index, trusted);
    } else if (!member.detections.empty()) {
      REVISIT_ASSIGN(references, ChooseReferences(archive, index, trusted));
    }
    for (const uint32_t before : references) {
      for (const Detection& detection : member.detections) {
        const std::string name = "clues/" + PairName(archive.member(before), detection);
        if (!member.scans_dropped && !archive.notebook(index).Get<StoredClue>(name)) {
          REVISIT_TRY(DetectPair(archive, before, index, detection));
        }
        REVISIT_TRY(AppendClues(archive, before, index, detection, clues));
      }
    }
    trusted.push_back(index);
  }
  return clues;
}

}  // namespace revisit::history
