#include "algorithms/detectors/planesdf/whole_objects.h"

#include <deque>
#include <unordered_map>

#include "algorithms/pipeline/parallel.h"

namespace revisit::planesdf {
namespace {

constexpr float kStepCells = 2.2f;
constexpr float kHiddenCells = 8;
constexpr int kBlindSteps = 2;  // How far an object is followed where no ray shows it gone.

// The blob, and the surfels that can be reached from it over surface that the target lacks.
Indices LackingAround(const Direction& direction, const Blob& blob) {
  const Surface& surface = direction.source.surface;
  const Eigen::Isometry3f T_plane_local = direction.IntoPlane(blob.pair);
  Eigen::AlignedBox2f footprint_m;
  for (const uint32_t surfel : blob.surfels)
    footprint_m.extend((T_plane_local * surface.points_m[surfel]).head<2>());
  // With no rays to ask, only what stands over the blob is taken to be part of it.
  const float reach_m = direction.UsesRays()
                            ? 2 * static_cast<float>(direction.options.fusing_distance_m)
                            : 2 * direction.CellM();

  Indices lacking = blob.surfels;
  std::vector<bool> seen(surface.points_m.size());
  const auto session = [&](uint32_t surfel, float) {
    if (seen[surfel]) return;
    seen[surfel] = true;
    const Eigen::Vector3f point_m = T_plane_local * surface.points_m[surfel];
    if (point_m.z() > direction.LevelOfM(surfel) &&
        footprint_m.exteriorDistance(point_m.head<2>()) <= reach_m &&
        !direction.IsShared({surfel, blob.pair})) {
      lacking.push_back(surfel);
    }
  };
  for (const uint32_t surfel : blob.surfels) seen[surfel] = true;
  for (size_t next = 0; next < lacking.size();) {
    direction.source.index.ForEachWithin(surface.points_m[lacking[next++]],
                                         kStepCells * direction.CellM(), session);
  }
  return lacking;
}

// Follows the surfels that were seen through, and the others for a few steps from those.
Indices FollowGone(const Direction& direction, const Blob& blob, const Indices& lacking,
                   std::vector<bool>::const_iterator is_gone) {
  struct State {
    bool gone = false;
    int steps_left = -1;
  };
  std::unordered_map<uint32_t, State> states;
  for (const uint32_t surfel : lacking) states[surfel].gone = *is_gone++;
  std::deque<uint32_t> front(blob.surfels.begin(), blob.surfels.end());
  for (const uint32_t surfel : front) states[surfel].steps_left = kBlindSteps;
  for (; !front.empty(); front.pop_front()) {
    const int steps_left = states[front.front()].steps_left;
    if (steps_left == 0) continue;
    direction.source.index.ForEachWithin(
        direction.source.surface.points_m[front.front()], kStepCells * direction.CellM(),
        [&](uint32_t surfel, float) {
          const auto state = states.find(surfel);
          if (state == states.end()) return;
          const int left = state->second.gone ? kBlindSteps : steps_left - 1;
          if (left <= state->second.steps_left) return;
          state->second.steps_left = left;
          front.push_back(surfel);
        });
  }
  Indices reached = lacking;
  std::erase_if(reached, [&](uint32_t surfel) { return states[surfel].steps_left < 0; });
  return reached;
}

// How far an object is from standing on the plane of a pair. Floors and tables come before walls.
float FootGapM(const Direction& direction, uint32_t pair, const Indices& surfels) {
  const Eigen::Isometry3f T_plane_local = direction.IntoPlane(pair);
  float lowest_m = INFINITY;
  for (const uint32_t surfel : surfels) {
    lowest_m = std::min(lowest_m, (T_plane_local * direction.source.surface.points_m[surfel]).z());
  }
  return std::abs(lowest_m) + (direction.FacesUp(pair)
                                   ? 0
                                   : static_cast<float>(direction.options.fusing_distance_m) / 2);
}

// A shade hides its lamp's stem from above. So a piece that floats just over another is joined to
// it.
void JoinStacked(const Direction& direction, const std::vector<Blob>& blobs, DisjointSets& sets) {
  const Eigen::Quaternionf upright = Eigen::Quaternionf::FromTwoVectors(
      direction.source.session.alignment->up.cast<float>(), Eigen::Vector3f::UnitZ());
  std::vector<Eigen::AlignedBox3f> boxes_m(blobs.size());
  for (uint32_t i = 0; i < blobs.size(); ++i) {
    for (const uint32_t surfel : blobs[i].surfels)
      boxes_m[i].extend(upright * direction.source.surface.points_m[surfel]);
    boxes_m[i].min().z() -= kHiddenCells * direction.CellM();
  }
  for (uint32_t upper = 0; upper < blobs.size(); ++upper) {
    for (uint32_t lower = 0; lower < blobs.size(); ++lower) {
      Eigen::Vector3f top_m = boxes_m[lower].center();
      top_m.z() = boxes_m[lower].max().z();
      if (boxes_m[upper].contains(top_m)) sets.Join(upper, lower);
    }
  }
}

}  // namespace

Status GrowBlobs(const Direction& direction, std::vector<Blob>& blobs, Progress& progress) {
  std::vector<Indices> lacking(blobs.size());
  REVISIT_TRY(ParallelFor(blobs.size(), progress, [&](size_t i) {
    lacking[i] = LackingAround(direction, blobs[i]);
    return Status();
  }));
  std::vector<Claim> claims;
  std::vector<ptrdiff_t> firsts;
  for (size_t i = 0; i < blobs.size(); ++i) {
    firsts.push_back(std::ssize(claims));
    for (const uint32_t surfel : lacking[i]) claims.push_back({surfel, blobs[i].pair});
  }
  std::vector<bool> gone(claims.size(), true);
  if (direction.UsesRays()) {
    REVISIT_ASSIGN(gone, direction.SeenThrough(claims, progress));
  }
  REVISIT_TRY(ParallelFor(blobs.size(), progress, [&](size_t i) {
    blobs[i].surfels = FollowGone(direction, blobs[i], lacking[i], gone.cbegin() + firsts[i]);
    return Status();
  }));
  return {};
}

std::vector<Blob> JoinBlobs(const Direction& direction, const std::vector<Blob>& blobs) {
  DisjointSets sets(blobs.size());
  std::unordered_map<uint32_t, uint32_t> owners;
  for (uint32_t i = 0; i < blobs.size(); ++i) {
    for (const uint32_t surfel : blobs[i].surfels)
      sets.Join(i, owners.try_emplace(surfel, i).first->second);
  }
  if (direction.options.whole_objects) JoinStacked(direction, blobs, sets);
  std::vector<Blob> objects;
  for (const Indices& members : sets.Sets()) {
    Indices surfels;
    for (const uint32_t i : members) {
      std::ranges::copy_if(blobs[i].surfels, std::back_inserter(surfels),
                           [&](uint32_t surfel) { return owners[surfel] == i; });
    }
    const Blob& foot = blobs[std::ranges::min(
        members, {}, [&](uint32_t i) { return FootGapM(direction, blobs[i].pair, surfels); })];
    objects.push_back({foot.pair, std::move(surfels), foot.seen_through, foot.keys});
  }
  return objects;
}

}  // namespace revisit::planesdf
