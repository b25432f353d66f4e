#include "algorithms/detectors/posterior/flips.h"

#include "algorithms/geometry/clusters.h"
#include "algorithms/layers/views/votes.h"

namespace revisit::posterior {
namespace {

// Of a voxel's opacity when full, this share may remain when it is empty: strays and passers-by.
constexpr float kRemainingOpacity = 0.1f;
constexpr float kFullOpacity = 0.05f;     // The least for a voxel that has changed.
constexpr float kSurfaceOpacity = 0.03f;  // The least for a neighbour that may explain it.

bool HasSurfaceAround(const History& history, const Eigen::Vector3i& voxel, const Period& during) {
  bool found = false;
  history.voxels.ForEachAround(voxel, 1, [&](uint32_t near) {
    for (const Period& period : history.voxels.values()[near].timeline.periods()) {
      found |= period.first_hit <= during.last && period.last_hit >= during.first &&
               period.counts.opacity() > kSurfaceOpacity;
    }
  });
  return found;
}

std::optional<Flip> FlipBetween(const History& history, uint32_t voxel, const Period& earlier,
                                const Period& later, bool check_surfaces) {
  const bool filled = later.counts.opacity() > earlier.counts.opacity();
  const Period& full = filled ? later : earlier;
  const Period& empty = filled ? earlier : later;
  if (full.counts.hits == 0) return std::nullopt;
  Flip flip = {voxel, filled ? ChangeKind::kAdded : ChangeKind::kRemoved, earlier.last,
               later.first};
  if (check_surfaces && (full.counts.opacity() < kFullOpacity ||
                         empty.counts.opacity() > kRemainingOpacity * full.counts.opacity())) {
    return std::nullopt;
  }
  flip.clear =
      empty.surrounded && !HasSurfaceAround(history, history.voxels.voxels()[voxel], empty);
  return flip;
}

// A session's counts cannot tell a fence from a person who stood there for a while. Its scans can:
// they see through all of the place where the person was.
Status DropPassersBy(const History& history, std::span<Session* const> sessions,
                     std::vector<Flip>& flips, Progress& progress) {
  constexpr float kMarginVoxels = 0.7f;
  const Margin margin = {.floor_m = kMarginVoxels * history.voxels.voxel_m()};
  Indices lasting;
  for (int session = 0; session < std::ssize(sessions); ++session) {
    const Indices own =
        IndicesWhere(flips.size(), [&](uint32_t i) { return flips[i].EpochWhenFull() == session; });
    std::vector<Query> queries;
    for (const uint32_t i : own)
      queries.push_back({history.voxels.values()[flips[i].voxel].point_m});
    REVISIT_ASSIGN(
        const std::vector<Votes> votes,
        CastVotes(*sessions[session], history.lattice.origin_m, queries, margin, progress));
    for (size_t i = 0; i < own.size(); ++i) {
      if (!votes[i].empty_space()) lasting.push_back(own[i]);
    }
    if (session > 0) sessions[session]->cache.reset();  // A long run could not hold all its scans.
  }
  flips = Select(flips, lasting);
  return {};
}

}  // namespace

Result<std::vector<Flip>> FindFlips(const History& history, std::span<Session* const> sessions,
                                    const PosteriorOptions& options, Progress& progress) {
  std::vector<Flip> flips;
  for (uint32_t voxel = 0; voxel < history.voxels.size(); ++voxel) {
    if (voxel % 65536 == 0) REVISIT_TRY(progress.Check());
    const std::vector<Period>& periods = history.voxels.values()[voxel].timeline.periods();
    for (size_t i = 1; i < periods.size(); ++i) {
      const auto flip =
          FlipBetween(history, voxel, periods[i - 1], periods[i], options.check_surfaces);
      if (flip) flips.push_back(*flip);
    }
  }
  if (options.check_surfaces && !options.by_scan()) {
    REVISIT_TRY(DropPassersBy(history, sessions, flips, progress));
  }
  return flips;
}

}  // namespace revisit::posterior
