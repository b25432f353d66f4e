#include "algorithms/site/history/testimony.h"

#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/surface/surface_layer.h"

namespace revisit::history {
namespace {

constexpr size_t kAskedPoints = 300;

// The clue's points that tell whether its object is there: those clear of the surface that stays.
Result<std::vector<Eigen::Vector3d>> TellingPoints(Archive& archive, const Clue& clue) {
  const size_t without = clue.turn == Turn::kCame ? clue.before : clue.after;
  REVISIT_ASSIGN(const auto imprint, archive.ImprintOf(without));
  std::vector<Eigen::Vector3d> points_m = EvenSample(clue.points_m, kAskedPoints);
  std::erase_if(points_m,
                [&](const Eigen::Vector3d& at_m) { return imprint->At(at_m) == Space::kSurface; });
  return points_m;
}

// Of points at least `margin_m` above the lowest, since a floor that lies in their voxels would
// pass for the object.
std::vector<Eigen::Vector3d> AboveFoot(std::vector<Eigen::Vector3d> points_m, const Clue& clue,
                                       const Eigen::Vector3d& up, double margin_m) {
  double foot_m = INFINITY;
  for (const Eigen::Vector3d& point_m : clue.points_m) foot_m = std::min(foot_m, up.dot(point_m));
  std::erase_if(points_m,
                [&](const Eigen::Vector3d& at_m) { return up.dot(at_m) < foot_m + margin_m; });
  return points_m;
}

// The median chroma of a member's surface at the clue, if it has colour for much of that.
Result<std::optional<Eigen::Vector2f>> ChromaAt(Archive& archive, size_t member, const Clue& clue) {
  const Eigen::Vector3d origin_m = clue.box_m.center();
  const Eigen::AlignedBox3f box_m = clue.box_m.translated(-origin_m).cast<float>();
  REVISIT_ASSIGN(const Surface surface,
                 LoadSurface(
                     *archive.member(member).session, origin_m,
                     [&](const Eigen::AlignedBox3f& tile) { return tile.intersects(box_m); },
                     archive.progress()));
  const float reach_m = 1.3f * std::max(surface.cell_m, clue.cell_m);
  const PointIndex index(surface.points_m, 2 * reach_m);
  const std::vector<Eigen::Vector3d> asked_m = EvenSample(clue.points_m, kAskedPoints);
  std::vector<float> reds;
  std::vector<float> blues;
  for (const Eigen::Vector3d& point_m : asked_m) {
    const auto nearest = index.Nearest((point_m - origin_m).cast<float>(), reach_m);
    if (!nearest || surface.surfels[nearest->index].colour == Rgb{}) continue;
    const Eigen::Vector2f chroma = ChromaOf(surface.surfels[nearest->index].colour);
    reds.push_back(chroma.x());
    blues.push_back(chroma.y());
  }
  if (4 * reds.size() < asked_m.size()) return std::optional<Eigen::Vector2f>();
  return std::optional(Eigen::Vector2f(Median(reds), Median(blues)));
}

}  // namespace

Result<Word> Inquiry::Ask(size_t member) {
  if (member == clue_.before) return Word::kAsBefore;
  if (member == clue_.after) return Word::kChanged;
  return CrossExamine(member);
}

Result<Word> Inquiry::CrossExamine(size_t member) {
  const ImprintSummary& summary = archive_.summary(member);
  const bool of_colour = clue_.turn == Turn::kRepainted;
  if (!summary.bounds_m.intersects(clue_.box_m) || (of_colour && !summary.has_colour)) {
    return Word::kNone;
  }
  const std::string name = "word/" + clue_.name;
  const auto noted = archive_.notebook(member).Get<Word>(name);
  if (noted && noted->size() == 1) return noted->front();
  REVISIT_ASSIGN(const Word word, of_colour ? AskAboutColour(member) : AskAboutShape(member));
  archive_.notebook(member).Put<Word>(name, {word});
  return word;
}

Result<Word> Inquiry::AskAboutShape(size_t member) {
  if (!telling_m_) {
    REVISIT_ASSIGN(telling_m_, TellingPoints(archive_, clue_));
  }
  REVISIT_ASSIGN(const auto imprint, archive_.ImprintOf(member));
  const double voxel_m = imprint->lattice.voxel_m;
  if (clue_.box_m.sizes().maxCoeff() < 2 * voxel_m) return Word::kNone;
  const std::vector<Eigen::Vector3d> asked_m = AboveFoot(
      *telling_m_, clue_, archive_.member(member).session->alignment.value().up, voxel_m / 2);
  double taken = 0;
  double empty = 0;
  for (const Eigen::Vector3d& point_m : asked_m) {
    const Space space = imprint->At(point_m);
    taken += space == Space::kSurface;
    empty += space == Space::kFree;
  }
  const auto count = static_cast<double>(asked_m.size());
  const bool there = taken >= std::max({4.0, 0.3 * count, 10 * empty});
  const bool gone = empty >= std::max({4.0, 0.2 * count, 4 * taken});
  if (!there && !gone) return Word::kNone;
  return there == (clue_.turn == Turn::kCame) ? Word::kChanged : Word::kAsBefore;
}

Result<Word> Inquiry::AskAboutColour(size_t member) {
  REVISIT_ASSIGN(const auto seen, ChromaAt(archive_, member, clue_));
  if (!seen) return Word::kNone;
  REVISIT_ASSIGN(const auto old_chroma, ChromaAt(archive_, clue_.before, clue_));
  REVISIT_ASSIGN(const auto new_chroma, ChromaAt(archive_, clue_.after, clue_));
  if (!old_chroma || !new_chroma) return Word::kNone;
  const float near = 0.4f * (*new_chroma - *old_chroma).norm();
  if ((*seen - *new_chroma).norm() < near) return Word::kChanged;
  return (*seen - *old_chroma).norm() < near ? Word::kAsBefore : Word::kNone;
}

}  // namespace revisit::history
