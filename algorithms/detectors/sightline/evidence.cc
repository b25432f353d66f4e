#include "algorithms/detectors/sightline/evidence.h"

#include "algorithms/detectors/sightline/floor_levels.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::sightline {
namespace {

constexpr float kSharedCells = 1.3f;
constexpr float kProbeCells =
    3;  // Surface that the other session lacks is first judged this coarsely.
constexpr float kFocusCells =
    10;  // Then it is examined for once to twice this far around a change.

Fate FateByVotes(const Votes& own, const Votes& other) {
  if (2 * own.passed > own.ended) return Fate::kPassingBy;
  if (other.empty_space()) return Fate::kContradicted;
  return other.judged() ? Fate::kShared : Fate::kUnjudged;
}

// Judges one surfel in each small voxel, and gives the rest of the voxel its fate.
Status JudgeCoarsely(const Side& own, const Side& other, const Indices& lacking,
                     std::vector<Fate>& fates, Progress& progress) {
  // The best-seen surfel speaks for its voxel.
  VoxelGrid<uint32_t> voxels(kProbeCells * own.scale.cell_m);
  for (const uint32_t surfel : lacking) {
    const size_t known = voxels.size();
    uint32_t& probe = voxels[voxels.VoxelAt(own.PointM(surfel))];
    if (voxels.size() > known ||
        own.surface.surfels[surfel].returns > own.surface.surfels[probe].returns) {
      probe = surfel;
    }
  }
  const Indices& probes = voxels.values();
  REVISIT_ASSIGN(const std::vector<Votes> theirs,
                 other.Ask(own.QueriesAt(probes), other.margin(), progress));
  const Indices gone =
      IndicesWhere(probes.size(), [&](uint32_t i) { return theirs[i].empty_space(); });
  REVISIT_ASSIGN(const std::vector<Votes> ours,
                 own.Ask(own.QueriesAt(Select(probes, gone)), own.margin(), progress));

  for (size_t i = 0; i < probes.size(); ++i) fates[probes[i]] = FateByVotes({}, theirs[i]);
  for (size_t i = 0; i < gone.size(); ++i)
    fates[probes[gone[i]]] = FateByVotes(ours[i], theirs[gone[i]]);
  for (const uint32_t surfel : lacking) {
    fates[surfel] = fates[*voxels.Find(voxels.VoxelAt(own.PointM(surfel)))];
  }
  return {};
}

Indices AroundContradictions(const Side& own, const Indices& lacking,
                             const std::vector<Fate>& fates) {
  VoxelGrid<uint8_t> found(kFocusCells * own.scale.cell_m);
  for (const uint32_t surfel : lacking) {
    if (fates[surfel] == Fate::kContradicted) found[found.VoxelAt(own.PointM(surfel))];
  }
  VoxelIndex focus;
  for (const Eigen::Vector3i& voxel : found.voxels()) {
    for (int i = 0; i < 27; ++i)
      focus.Add(voxel + Eigen::Vector3i(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1));
  }
  Indices around = lacking;
  std::erase_if(around, [&](uint32_t surfel) {
    return focus.Find(found.VoxelAt(own.PointM(surfel))) == VoxelIndex::kNone;
  });
  return around;
}

// A wet or polished floor turns aside the rays that graze it, and they seem to go through.
Status DiscountGrazedFloor(const Side& own, const Side& other, Evidence& evidence,
                           Progress& progress) {
  Indices gone = evidence.examined;
  std::erase_if(gone,
                [&](uint32_t surfel) { return evidence.fates[surfel] != Fate::kContradicted; });
  const Indices floor = LevelWithSharedFloor(own, evidence.fates, gone);
  std::vector<Query> queries = own.QueriesAt(floor);
  for (Query& query : queries) query.normal = own.scale.up;
  REVISIT_ASSIGN(const std::vector<Votes> theirs, other.Ask(queries, other.margin(), progress));
  for (size_t i = 0; i < floor.size(); ++i) {
    evidence.other_votes[floor[i]] = theirs[i];
    evidence.fates[floor[i]] = FateByVotes(evidence.own_votes[floor[i]], theirs[i]);
  }
  return {};
}

}  // namespace

Result<Evidence> GatherEvidence(const Side& own, const Side& other, Progress& progress) {
  const size_t size = own.surface.points_m.size();
  Evidence evidence{.fates = std::vector<Fate>(size),
                    .own_votes = std::vector<Votes>(size),
                    .other_votes = std::vector<Votes>(size)};
  REVISIT_TRY(ParallelForEach(size, progress, [&](size_t surfel) {
    const bool shared = other.index.AnyWithin(own.PointM(surfel), kSharedCells * own.scale.cell_m);
    evidence.fates[surfel] = shared ? Fate::kShared : Fate::kUnjudged;
  }));
  const Indices lacking =
      IndicesWhere(size, [&](uint32_t surfel) { return evidence.fates[surfel] != Fate::kShared; });
  REVISIT_TRY(JudgeCoarsely(own, other, lacking, evidence.fates, progress));

  evidence.examined = AroundContradictions(own, lacking, evidence.fates);
  const std::vector<Query> queries = own.QueriesAt(evidence.examined);
  REVISIT_ASSIGN(const std::vector<Votes> ours, own.Ask(queries, own.margin(), progress));
  REVISIT_ASSIGN(const std::vector<Votes> theirs, other.Ask(queries, other.margin(), progress));
  for (size_t i = 0; i < queries.size(); ++i) {
    const uint32_t surfel = evidence.examined[i];
    evidence.own_votes[surfel] = ours[i];
    evidence.other_votes[surfel] = theirs[i];
    evidence.fates[surfel] = FateByVotes(ours[i], theirs[i]);
  }
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(own.session));
  if (!views->sampling().planar) REVISIT_TRY(DiscountGrazedFloor(own, other, evidence, progress));
  return evidence;
}

}  // namespace revisit::sightline
