#include "algorithms/detectors/planesdf/candidates.h"

#include "algorithms/geometry/statistics.h"

namespace revisit::planesdf {
namespace {

constexpr float kLeastBlobCells = 6;  // Of the data's own cells.
constexpr size_t kLeastSurfels = 10;
constexpr double kLeastClearShare = 0.25;
constexpr float kPieceLinkCells = 4;
constexpr float kHighestFootVoxels = 4;
constexpr size_t kLeastIslandSurfels = 60;

// One pair of volumes, with the source's surfels placed in its grid.
class PairGrid {
 public:
  PairGrid(const Direction& direction, uint32_t pair, VolumePair volumes)
      : direction_(direction),
        pair_(pair),
        volumes_(std::move(volumes)),
        T_plane_local_(direction.IntoPlane(pair)) {
    const auto box_m =
        VolumeBoxM(direction.SourcePlane(pair), direction.options, direction.source.surface.cell_m);
    direction.source.slabs.ForEachIn(
        T_plane_local_, box_m, [&](uint32_t surfel, const Eigen::Vector3f& point_m) {
          const bool stands =
              point_m.z() > direction.LevelOfM(surfel) && At(volumes_.source.objects, surfel) != 0;
          (stands ? standing_ : level_).push_back(surfel);
        });
  }

  Suspects FindSuspects() const {
    const Image<CellState> states = CompareHeights(volumes_, direction_.options);
    Suspects suspects;
    for (const Indices* surfels : {&level_, &standing_}) {
      std::ranges::copy_if(*surfels, std::back_inserter(suspects.judged), [&](uint32_t surfel) {
        return At(states, surfel) != CellState::kUnknown;
      });
    }
    std::ranges::copy_if(standing_, std::back_inserter(suspects.surfels), [&](uint32_t surfel) {
      if (!direction_.UsesRays()) return At(states, surfel) == CellState::kChanged;
      // Rays can tell that an object has gone even where they did not reach the plane under it.
      return At(states, surfel) != CellState::kUnchanged && !direction_.IsShared({surfel, pair_});
    });
    return suspects;
  }

  std::vector<Blob> FindCandidates(const Indices& suspects) const {
    const Options& options = direction_.options;
    const std::vector<Cells> outlines = OutlinesOf(suspects);
    // An object that is to be followed starts from what is sure.
    const std::vector<Indices> members =
        SortInto(outlines, options.whole_objects ? suspects : standing_);
    std::vector<Blob> blobs;
    if (direction_.UsesRays() && direction_.FacesUp(pair_)) blobs = FindIslands();
    for (size_t i = 0; i < outlines.size(); ++i) {
      for (Indices& piece : PiecesOf(members[i])) {
        if (!IsSubstantial(piece)) continue;
        Blob& blob = blobs.emplace_back(Blob{pair_, std::move(piece), direction_.UsesRays()});
        if (options.validate)
          blob.keys = CompareKeyVoxels(volumes_, outlines[i], BoxOf(blob.surfels), options);
      }
    }
    return blobs;
  }

 private:
  Eigen::Vector3f Position(uint32_t surfel) const {
    return T_plane_local_ * direction_.source.surface.points_m[surfel] /
           static_cast<float>(direction_.options.voxel_m);
  }

  template <typename Pixel>
  Pixel At(const Image<Pixel>& map, uint32_t surfel) const {
    const Eigen::Vector2i cell = CellAt(Position(surfel));
    return map(cell.x(), cell.y());
  }

  Eigen::AlignedBox3f BoxOf(const Indices& surfels) const {
    Eigen::AlignedBox3f box;
    for (const uint32_t surfel : surfels) box.extend(Position(surfel));
    return box;
  }

  std::vector<Cells> OutlinesOf(const Indices& changed) const {
    const double voxel_m = direction_.options.voxel_m;
    Cells cells;
    for (const uint32_t surfel : changed) cells.push_back(CellAt(Position(surfel)));
    CellMask mask(volumes_.source.highest.width, volumes_.source.highest.height);
    Stamp(cells, static_cast<int>(0.6 * direction_.source.surface.cell_m / voxel_m), mask);
    const double least_cells =
        kLeastBlobCells * std::max(1.0, Square(direction_.CellM() / voxel_m));
    return FindBlobs(mask, volumes_.source.objects, static_cast<size_t>(least_cells));
  }

  std::vector<Indices> SortInto(const std::vector<Cells>& outlines, const Indices& surfels) const {
    Image<size_t> outline_at(volumes_.source.highest.width, volumes_.source.highest.height,
                             outlines.size());
    for (size_t i = 0; i < outlines.size(); ++i) {
      for (const Eigen::Vector2i& cell : outlines[i]) outline_at(cell.x(), cell.y()) = i;
    }
    std::vector<Indices> members(outlines.size() + 1);  // The last are in none.
    for (const uint32_t surfel : surfels) members[At(outline_at, surfel)].push_back(surfel);
    return members;
  }

  // Things that lie one behind another share an outline.
  std::vector<Indices> PiecesOf(const Indices& surfels) const {
    if (!direction_.options.whole_objects) return {surfels};
    std::vector<Indices> pieces = ClusterPoints(Select(direction_.source.surface.points_m, surfels),
                                                kPieceLinkCells * direction_.CellM());
    for (Indices& piece : pieces) piece = Select(surfels, piece);
    return pieces;
  }

  // A thin slab beside a surface that both sessions have is an error of pose or depth.
  bool IsSubstantial(const Indices& surfels) const {
    if (!direction_.UsesRays()) return surfels.size() >= kLeastSurfels;
    const size_t clear = std::ranges::count_if(surfels, [&](uint32_t surfel) {
      return direction_.StandsClear({surfel, pair_});
    });
    return clear >= kLeastSurfels && clear >= kLeastClearShare * surfels.size();
  }

  // Rays say little where one thing has taken the place of another, so there the heights decide, as
  // in the paper. These are the small things that stand alone and have changed as a whole.
  std::vector<Blob> FindIslands() const {
    Options options = direction_.options;
    options.look_under = false;
    const Image<CellState> states = CompareHeights(volumes_, options);
    Indices changed = standing_;
    std::erase_if(changed,
                  [&](uint32_t surfel) { return At(states, surfel) != CellState::kChanged; });
    const std::vector<Cells> outlines = OutlinesOf(changed);
    std::vector<Indices> members = SortInto(outlines, standing_);
    std::vector<Blob> blobs;
    for (size_t i = 0; i < outlines.size(); ++i) {
      if (!IsIsland(outlines[i], members[i])) continue;
      Blob& blob = blobs.emplace_back(Blob{.pair = pair_,
                                           .surfels = members[i],
                                           .is_island = true,
                                           .has_successor = HasSuccessor(members[i], states)});
      if (options.validate)
        blob.keys = CompareKeyVoxels(volumes_, outlines[i], BoxOf(blob.surfels), options);
    }
    return blobs;
  }

  bool IsIsland(const Cells& outline, const Indices& surfels) const {
    const Image<uint32_t>& objects = volumes_.source.objects;
    const Eigen::AlignedBox3f box = BoxOf(surfels);
    const double reach = direction_.options.fusing_distance_m / direction_.options.voxel_m;
    return surfels.size() >= kLeastIslandSurfels && box.min().z() <= kHighestFootVoxels &&
           box.sizes().head<2>().maxCoeff() < 1.2 * reach &&
           std::ranges::count(objects.pixels, objects(outline[0].x(), outline[0].y())) ==
               std::ssize(outline);
  }

  // Whether much of it lies where the target has a thing of another height.
  bool HasSuccessor(const Indices& surfels, const Image<CellState>& states) const {
    const Image<uint32_t>& theirs = volumes_.target.objects;
    return 3 * std::ranges::count_if(surfels,
                                     [&](uint32_t surfel) {
                                       const Eigen::Vector2i cell =
                                           CellAt(volumes_.T_target_source * Position(surfel));
                                       return At(states, surfel) == CellState::kChanged &&
                                              theirs.Contains(cell.x(), cell.y()) &&
                                              theirs(cell.x(), cell.y()) != 0;
                                     }) >
           std::ssize(surfels);
  }

  const Direction& direction_;
  uint32_t pair_;
  VolumePair volumes_;
  Eigen::Isometry3f T_plane_local_;
  Indices level_;
  Indices standing_;
};

}  // namespace

Result<Suspects> FindSuspects(const Direction& direction, uint32_t pair) {
  REVISIT_ASSIGN(VolumePair volumes, direction.ReadVolumes(pair));
  return PairGrid(direction, pair, std::move(volumes)).FindSuspects();
}

Result<std::vector<Blob>> FindCandidates(const Direction& direction, uint32_t pair,
                                         const Indices& suspects) {
  if (suspects.size() < kLeastSurfels && !direction.FacesUp(pair)) return std::vector<Blob>();
  REVISIT_ASSIGN(VolumePair volumes, direction.ReadVolumes(pair));
  return PairGrid(direction, pair, std::move(volumes)).FindCandidates(suspects);
}

}  // namespace revisit::planesdf
