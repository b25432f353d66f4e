#include "algorithms/detectors/sightline/nudges.h"

#include <algorithm>
#include <set>

#include "algorithms/detectors/sightline/appearance.h"

namespace revisit::sightline {
namespace {

constexpr size_t kVotingPoints = 40;
constexpr float kLeastAgreement = 0.6f;
constexpr int kMostSteps = 10;  // An object is at most this many times as long as its nudge.
constexpr float kMostMisfit = 0.2f;
constexpr float kLeastNewSurface =
    0.12f;  // Else it has landed on a look-alike that stood there before.

// The level shift that lays most of the points on surface which only `other` has.
std::optional<Eigen::Vector3f> CommonestShiftM(const Appearance& look, const Side& other,
                                               const Evidence& of_other, float reach_m) {
  const Scale& scale = other.scale;
  std::vector<Eigen::Vector3f> novel_m;
  other.index.ForEachWithin(look.middle_m, 2 * reach_m, [&](uint32_t surfel, float) {
    const Fate fate = of_other.fates[surfel];
    if (fate == Fate::kContradicted || fate == Fate::kUnjudged)
      novel_m.push_back(other.PointM(surfel));
  });
  struct Tally {
    size_t voters = 0;
    const Eigen::Vector3f* last = nullptr;
  };
  VoxelGrid<Tally> shifts(scale.cell_m);
  const std::vector<Eigen::Vector3f> voters_m = EvenSample(look.sample_m, kVotingPoints);
  for (const Eigen::Vector3f& from_m : voters_m) {
    for (const Eigen::Vector3f& to_m : novel_m) {
      const float rise_m = scale.up.dot(to_m - from_m);
      if (std::abs(rise_m) > scale.cell_m || (to_m - from_m).norm() > reach_m) continue;
      const Eigen::Vector3f shift_m = to_m - from_m - rise_m * scale.up;
      Tally& tally = shifts[shifts.VoxelAt(shift_m.array() + scale.cell_m / 2)];
      tally.voters += std::exchange(tally.last, &from_m) != &from_m;
    }
  }
  const auto best = std::ranges::max_element(shifts.values(), {}, &Tally::voters);
  if (best == shifts.values().end() || best->voters < voters_m.size() / 4) return std::nullopt;
  return shifts.CornerOf(shifts.voxels()[best - shifts.values().begin()]);
}

// An object as a whole, and where it is in the other session.
struct Landing {
  Eigen::Isometry3f motion;
  Indices whole;
  Indices surfels;
};

// The object that a sliver is the end of. Where the sliver lands, its own session has more of the
// object, which moved too, and so on to the far end. Empty if that never comes.
Indices FollowToFarEnd(const Side& own, const Indices& sliver, const Eigen::Isometry3f& motion) {
  float base_m = INFINITY;
  for (const uint32_t surfel : sliver)
    base_m = std::min(base_m, own.scale.up.dot(own.PointM(surfel)));
  std::set<uint32_t> whole(sliver.begin(), sliver.end());
  Indices front = sliver;
  for (int step = 0; step < kMostSteps; ++step) {
    for (const uint32_t surfel : std::exchange(front, {})) {
      const auto next = own.index.Nearest(motion * own.PointM(surfel), own.scale.cell_m);
      if (next && own.scale.up.dot(own.PointM(next->index)) >= base_m &&
          whole.insert(next->index).second) {
        front.push_back(next->index);
      }
    }
    if (front.size() <= sliver.size() / 50) return {whole.begin(), whole.end()};
  }
  return {};
}

std::optional<Landing> FindLanding(const Side& own, const Object& object, const Side& other,
                                   const Evidence& of_other) {
  const float cell_m = own.scale.cell_m;
  const Appearance look = AppearanceOf(own, other, object.surfels);
  const float width_m = look.outline.width_m;
  const auto shift_m = CommonestShiftM(look, other, of_other, width_m);
  if (!shift_m) return std::nullopt;

  Indices around;
  other.index.ForEachWithin(look.middle_m + *shift_m,
                            look.outline.top_m - own.scale.up.dot(look.middle_m) + width_m,
                            [&](uint32_t surfel, float) { around.push_back(surfel); });
  const FitTarget target(Select(other.surface.points_m, around), cell_m, own.scale.up);
  Landing landing{target.Refine(look.sample_m, Eigen::Isometry3f(Eigen::Translation3f(*shift_m)),
                                2 * cell_m, 8)};
  if (target.Agreement(look.sample_m, landing.motion) < kLeastAgreement) return std::nullopt;

  const auto reached_by = [&](const Indices& surfels) {
    std::set<uint32_t> reached;
    for (const uint32_t surfel : surfels) {
      other.index.ForEachWithin(landing.motion * own.PointM(surfel), cell_m,
                                [&](uint32_t there, float) { reached.insert(there); });
    }
    return Indices(reached.begin(), reached.end());
  };
  const Indices reached = reached_by(object.surfels);
  const auto novel = std::ranges::count_if(
      reached, [&](uint32_t surfel) { return of_other.fates[surfel] != Fate::kShared; });
  const auto chroma = ChromaOfSurfels(other, reached);
  if (novel < kLeastNewSurface * reached.size() ||
      (chroma && look.chroma && (*chroma - *look.chroma).norm() > kSameChroma)) {
    return std::nullopt;
  }
  landing.whole = FollowToFarEnd(own, object.surfels, landing.motion);
  if (landing.whole.empty()) return std::nullopt;
  landing.surfels = reached_by(landing.whole);
  return landing;
}

// The share of the surfels that come to lie in the other session's free space when they are moved.
Result<float> ShareInFreeSpace(const Side& own, const Indices& surfels,
                               const Eigen::Isometry3f& motion, const Side& other,
                               Progress& progress) {
  std::vector<Query> queries = own.QueriesAt(surfels);
  for (Query& query : queries) query.point_m = motion * query.point_m;
  REVISIT_ASSIGN(const std::vector<Votes> votes, other.Ask(queries, other.margin(0.7f), progress));
  return static_cast<float>(std::ranges::count_if(votes, &Votes::empty_space)) / votes.size();
}

// One session's part in the search, which runs both ways.
struct NudgeSide {
  const Side& side;
  const Evidence& evidence;
  std::vector<Object>& objects;
};

// Moves the other end of the object, if `there` has it, into `landed`. False if that end does not
// fit the motion, as when one object has been replaced by another.
Result<bool> TakeOtherEnd(const NudgeSide& here, const NudgeSide& there, const Landing& landing,
                          Object& landed, Progress& progress) {
  const float cell_m = here.side.scale.cell_m;
  const PointIndex index(Select(there.side.surface.points_m, landing.surfels), 2 * cell_m);
  std::vector<Object*> ends;
  for (Object& object : there.objects) {
    const auto touches = [&](uint32_t surfel) {
      return index.AnyWithin(there.side.PointM(surfel), 2 * cell_m);
    };
    if (std::ranges::none_of(object.surfels, touches)) continue;
    REVISIT_ASSIGN(const float misfit,
                   ShareInFreeSpace(there.side, object.surfels, landing.motion.inverse(), here.side,
                                    progress));
    // The motion was fitted at the near end, so it is less exact here.
    if (misfit > 2 * kMostMisfit) return false;
    ends.push_back(&object);
  }
  std::set<uint32_t> surfels(landing.surfels.begin(), landing.surfels.end());
  for (Object* end : ends) {
    surfels.insert(end->surfels.begin(), end->surfels.end());
    landed.confidence = std::max(landed.confidence, std::exchange(*end, {}).confidence);
  }
  landed.surfels.assign(surfels.begin(), surfels.end());
  return true;
}

Result<std::vector<Move>> FollowObjects(const NudgeSide& here, const NudgeSide& there,
                                        Progress& progress) {
  std::vector<Move> moves;
  for (Object& object : here.objects) {
    REVISIT_TRY(progress.Check());
    if (object.surfels.empty()) continue;
    const auto landing = FindLanding(here.side, object, there.side, there.evidence);
    if (!landing) continue;
    REVISIT_ASSIGN(const float misfit, ShareInFreeSpace(here.side, landing->whole, landing->motion,
                                                        there.side, progress));
    // If the far end stayed, then a carton was taken from a row of them and nothing was pushed.
    if (misfit * landing->whole.size() > kMostMisfit * object.surfels.size()) continue;
    Object landed;
    REVISIT_ASSIGN(const bool fits, TakeOtherEnd(here, there, *landing, landed, progress));
    if (!fits) continue;
    object.surfels = landing->whole;
    moves.push_back({std::exchange(object, {}), std::move(landed), landing->motion});
  }
  return moves;
}

}  // namespace

Status FindNudges(const Sides& sides, const Evidence& of_before, const Evidence& of_after,
                  ChangedObjects& changed, Progress& progress) {
  const NudgeSide before = {sides.before, of_before, changed.removed};
  const NudgeSide after = {sides.after, of_after, changed.added};
  REVISIT_ASSIGN(const std::vector<Move> forwards, FollowObjects(before, after, progress));
  REVISIT_ASSIGN(const std::vector<Move> backwards, FollowObjects(after, before, progress));
  changed.moved.insert(changed.moved.end(), forwards.begin(), forwards.end());
  for (const Move& move : backwards) {
    changed.moved.push_back({move.after, move.before, move.T_after_before.inverse()});
  }
  changed.DropEmptied();
  return {};
}

}  // namespace revisit::sightline
