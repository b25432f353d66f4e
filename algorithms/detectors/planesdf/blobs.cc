#include "algorithms/detectors/planesdf/blobs.h"

#include "algorithms/pipeline/parallel.h"

namespace revisit::planesdf {
namespace {

constexpr size_t kLeastKeyVoxels = 4;

// All pairs ask at once, so that each scan is read once.
Status KeepSeenThrough(const Direction& direction, std::vector<Suspects>& all, Progress& progress) {
  std::vector<Claim> claims;
  for (uint32_t pair = 0; pair < all.size(); ++pair) {
    for (const uint32_t surfel : std::exchange(all[pair].surfels, {}))
      claims.push_back({surfel, pair});
  }
  REVISIT_ASSIGN(const std::vector<bool> gone, direction.SeenThrough(claims, progress));
  for (size_t i = 0; i < claims.size(); ++i) {
    if (gone[i]) all[claims[i].pair].surfels.push_back(claims[i].surfel);
  }
  return {};
}

// Two fields can be compared only where both sessions looked.
Status KeepObservedKeys(const Direction& direction, std::vector<Blob>& blobs, Progress& progress) {
  std::vector<Query> queries;
  for (const Blob& blob : blobs) {
    const Eigen::Isometry3d T_site_plane =
        direction.pairs[blob.pair].T_target_source * direction.SourcePlane(blob.pair).T_site_plane;
    for (const KeyVoxel& key : blob.keys) {
      const Eigen::Vector3d site_m =
          T_site_plane * (key.voxel.cast<double>() * direction.options.voxel_m);
      queries.push_back({(site_m - direction.target.surface.origin_m).cast<float>()});
    }
  }
  REVISIT_ASSIGN(const std::vector<Votes> votes,
                 direction.target.Ask(queries, direction.CellM() / 2, progress));
  for (size_t next = 0; Blob & blob : blobs) {
    for (const KeyVoxel& key : std::exchange(blob.keys, {})) {
      if (votes[next++].judged()) blob.keys.push_back(key);
    }
  }
  return {};
}

Status Validate(const Direction& direction, std::vector<Blob>& blobs, Progress& progress) {
  if (direction.target.has_rays) REVISIT_TRY(KeepObservedKeys(direction, blobs, progress));
  std::erase_if(blobs, [&](const Blob& blob) {
    if (blob.keys.size() < kLeastKeyVoxels) return !blob.seen_through;
    return MeanSimilarity(blob.keys) >= direction.options.similarity_threshold;
  });
  return {};
}

}  // namespace

Result<ChangedBlobs> FindChangedBlobs(const Direction& direction, Progress& progress) {
  const size_t pairs = direction.pairs.size();
  progress.BeginStage("heights");
  std::vector<Suspects> suspects(pairs);
  REVISIT_TRY(ParallelFor(pairs, progress, [&](size_t pair) -> Status {
    REVISIT_ASSIGN(suspects[pair], FindSuspects(direction, pair));
    return {};
  }));
  if (direction.UsesRays()) {
    progress.BeginStage("judge");
    REVISIT_TRY(KeepSeenThrough(direction, suspects, progress));
  }

  progress.BeginStage("validate");
  std::vector<std::vector<Blob>> blobs(pairs);
  REVISIT_TRY(ParallelFor(pairs, progress, [&](size_t pair) -> Status {
    REVISIT_ASSIGN(blobs[pair], FindCandidates(direction, pair, suspects[pair].surfels));
    return {};
  }));
  ChangedBlobs changed{.judged = std::vector<bool>(direction.source.surface.points_m.size())};
  for (size_t pair = 0; pair < pairs; ++pair) {
    changed.blobs.insert(changed.blobs.end(), blobs[pair].begin(), blobs[pair].end());
    for (const uint32_t surfel : suspects[pair].judged) changed.judged[surfel] = true;
  }
  std::ranges::copy_if(changed.blobs, std::back_inserter(changed.islands), &Blob::is_island);
  std::erase_if(changed.blobs, [](const Blob& one) { return one.is_island && !one.has_successor; });
  if (direction.options.validate) REVISIT_TRY(Validate(direction, changed.blobs, progress));
  return changed;
}

}  // namespace revisit::planesdf
