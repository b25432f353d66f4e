#include "algorithms/site/history/place_query.h"

#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/surface/surface_layer.h"

namespace revisit::history {
namespace {

constexpr size_t kAskedPoints = 300;

// The observation's points that tell whether its object is there: those clear of the surface that
// stays.
Result<std::vector<Eigen::Vector3d>> TellingPoints(SessionSeries& series,
                                                   const Observation& observation) {
  const size_t without =
      observation.kind == EventKind::kAppeared ? observation.before : observation.after;
  REVISIT_ASSIGN(const auto seen_space, series.SeenSpaceOf(without));
  std::vector<Eigen::Vector3d> points_m = EvenSample(observation.points_m, kAskedPoints);
  std::erase_if(points_m, [&](const Eigen::Vector3d& at_m) {
    return seen_space->At(at_m) == Space::kSurface;
  });
  return points_m;
}

// Of points at least `margin_m` above the lowest, since a floor that lies in their voxels would
// pass for the object.
std::vector<Eigen::Vector3d> AboveFoot(std::vector<Eigen::Vector3d> points_m,
                                       const Observation& observation, const Eigen::Vector3d& up,
                                       double margin_m) {
  double foot_m = INFINITY;
  for (const Eigen::Vector3d& point_m : observation.points_m)
    foot_m = std::min(foot_m, up.dot(point_m));
  std::erase_if(points_m,
                [&](const Eigen::Vector3d& at_m) { return up.dot(at_m) < foot_m + margin_m; });
  return points_m;
}

// The median chroma of a member's surface at the observation, if it has colour for much of that.
Result<std::optional<Eigen::Vector2f>> ChromaAt(SessionSeries& series, size_t member,
                                                const Observation& observation) {
  const Eigen::Vector3d origin_m = observation.box_m.center();
  const Eigen::AlignedBox3f box_m = observation.box_m.translated(-origin_m).cast<float>();
  REVISIT_ASSIGN(const Surface surface,
                 LoadSurface(
                     *series.member(member).session, origin_m,
                     [&](const Eigen::AlignedBox3f& tile) { return tile.intersects(box_m); },
                     series.progress()));
  const float reach_m = 1.3f * std::max(surface.cell_m, observation.cell_m);
  const PointIndex index(surface.points_m, 2 * reach_m);
  const std::vector<Eigen::Vector3d> asked_m = EvenSample(observation.points_m, kAskedPoints);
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

Result<Seen> PlaceQuery::Ask(size_t member) {
  if (member == observation_.before) return Seen::kAsBefore;
  if (member == observation_.after) return Seen::kChanged;
  return AskStoredLayers(member);
}

Result<Seen> PlaceQuery::AskStoredLayers(size_t member) {
  const SeenSpaceSummary& summary = series_.summary(member);
  const bool of_colour = observation_.kind == EventKind::kRecolored;
  if (!summary.bounds_m.intersects(observation_.box_m) || (of_colour && !summary.has_colour)) {
    return Seen::kNone;
  }
  const std::string name = "word/" + observation_.name;
  const auto noted = series_.pair_cache(member).Get<Seen>(name);
  if (noted && noted->size() == 1) return noted->front();
  REVISIT_ASSIGN(const Seen seen, of_colour ? AskAboutColour(member) : AskAboutShape(member));
  series_.pair_cache(member).Put<Seen>(name, {seen});
  return seen;
}

Result<Seen> PlaceQuery::AskAboutShape(size_t member) {
  if (!telling_m_) {
    REVISIT_ASSIGN(telling_m_, TellingPoints(series_, observation_));
  }
  REVISIT_ASSIGN(const auto seen_space, series_.SeenSpaceOf(member));
  const double voxel_m = seen_space->lattice.voxel_m;
  if (observation_.box_m.sizes().maxCoeff() < 2 * voxel_m) return Seen::kNone;
  const std::vector<Eigen::Vector3d> asked_m = AboveFoot(
      *telling_m_, observation_, series_.member(member).session->alignment.value().up, voxel_m / 2);
  double taken = 0;
  double empty = 0;
  for (const Eigen::Vector3d& point_m : asked_m) {
    const Space space = seen_space->At(point_m);
    taken += space == Space::kSurface;
    empty += space == Space::kFree;
  }
  const auto count = static_cast<double>(asked_m.size());
  const bool there = taken >= std::max({4.0, 0.3 * count, 10 * empty});
  const bool gone = empty >= std::max({4.0, 0.2 * count, 4 * taken});
  if (!there && !gone) return Seen::kNone;
  return there == (observation_.kind == EventKind::kAppeared) ? Seen::kChanged : Seen::kAsBefore;
}

Result<Seen> PlaceQuery::AskAboutColour(size_t member) {
  REVISIT_ASSIGN(const auto seen, ChromaAt(series_, member, observation_));
  if (!seen) return Seen::kNone;
  REVISIT_ASSIGN(const auto old_chroma, ChromaAt(series_, observation_.before, observation_));
  REVISIT_ASSIGN(const auto new_chroma, ChromaAt(series_, observation_.after, observation_));
  if (!old_chroma || !new_chroma) return Seen::kNone;
  const float near = 0.4f * (*new_chroma - *old_chroma).norm();
  if ((*seen - *new_chroma).norm() < near) return Seen::kChanged;
  return (*seen - *old_chroma).norm() < near ? Seen::kAsBefore : Seen::kNone;
}

}  // namespace revisit::history
