#include "algorithms/layers/surface/surface_layer.h"

#include <fmt/format.h>

#include <array>

#include "algorithms/geometry/voxel_grid.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/pipeline/record_bytes.h"

namespace revisit {
namespace {

const LayerKey kSurfaceKey = {.method = "surface", .version = 1};
constexpr int kTileCells = 128;

// The layer's records: "summary", "tiles" with the box of each, and "tile/0", "tile/1", ...
struct StoredSummary {
  std::array<double, 3> origin_m;
  uint64_t size;
  float cell_m;
  NoiseModel noise;
  uint32_t has_colour;
};

struct StoredBox {
  std::array<float, 3> low_m;
  std::array<float, 3> high_m;
};

struct StoredSurfel {
  std::array<float, 3> point_m;
  Surfel surfel;
};

static_assert(sizeof(StoredSummary) == 48 && sizeof(StoredSurfel) == 24, "padding is not stored");

std::array<float, 3> ToArray(const Eigen::Vector3f& v) { return {v.x(), v.y(), v.z()}; }
std::string TileName(size_t tile) { return fmt::format("tile/{}", tile); }

LayerRecords EncodeSurface(const Surface& surface) {
  struct Tile {
    Eigen::AlignedBox3f box;
    std::vector<StoredSurfel> surfels;
  };
  VoxelGrid<Tile> tiles(kTileCells * surface.cell_m);
  for (size_t i = 0; i < surface.points_m.size(); ++i) {
    Tile& tile = tiles[tiles.VoxelAt(surface.points_m[i])];
    tile.box.extend(surface.points_m[i]);
    tile.surfels.push_back({ToArray(surface.points_m[i]), surface.surfels[i]});
  }
  LayerRecords records;
  std::vector<StoredBox> boxes;
  for (const Tile& tile : tiles.values()) {
    records[TileName(boxes.size())] = ToRecord<StoredSurfel>(tile.surfels);
    boxes.push_back({ToArray(tile.box.min()), ToArray(tile.box.max())});
  }
  const StoredSummary summary = {{surface.origin_m.x(), surface.origin_m.y(), surface.origin_m.z()},
                                 surface.whole_size,
                                 surface.cell_m,
                                 surface.noise,
                                 surface.has_colour};
  records["summary"] = ToRecord<StoredSummary>({&summary, 1});
  records["tiles"] = ToRecord<StoredBox>(boxes);
  return records;
}

}  // namespace

Result<Surface> LoadSurface(Session& session, const Eigen::Vector3d& origin_m,
                            const RegionFilter& wanted, Progress& progress) {
  LayerStore& layers = *session.layers;
  REVISIT_ASSIGN(const auto stored, layers.Find(kSurfaceKey));
  if (!stored) {
    progress.BeginStage("fuse");
    REVISIT_ASSIGN(const Surface fused, FuseSurface(session, progress));
    REVISIT_TRY(layers.Write(kSurfaceKey, EncodeSurface(fused)));
  }

  REVISIT_ASSIGN(const auto summaries, ReadRecord<StoredSummary>(layers, kSurfaceKey, "summary"));
  REVISIT_ASSIGN(const auto boxes, ReadRecord<StoredBox>(layers, kSurfaceKey, "tiles"));
  if (summaries.size() != 1) return DataLoss("the surface layer has no summary");
  const StoredSummary& summary = summaries.front();
  Surface surface{.origin_m = origin_m,
                  .cell_m = summary.cell_m,
                  .noise = summary.noise,
                  .has_colour = summary.has_colour != 0,
                  .whole_size = summary.size};
  // Room that is never used costs no memory.
  surface.points_m.reserve(summary.size);
  surface.surfels.reserve(summary.size);
  const Eigen::Vector3f shift_m =
      (Eigen::Vector3d(summary.origin_m.data()) - origin_m).cast<float>();
  for (size_t tile = 0; tile < boxes.size(); ++tile) {
    const Eigen::AlignedBox3f box(Eigen::Vector3f(boxes[tile].low_m.data()) + shift_m,
                                  Eigen::Vector3f(boxes[tile].high_m.data()) + shift_m);
    if (wanted && !wanted(box)) continue;
    REVISIT_TRY(progress.Check());
    REVISIT_ASSIGN(const auto surfels,
                   ReadRecord<StoredSurfel>(layers, kSurfaceKey, TileName(tile)));
    for (const StoredSurfel& one : surfels) {
      surface.points_m.push_back(Eigen::Vector3f(one.point_m.data()) + shift_m);
      surface.surfels.push_back(one.surfel);
    }
  }
  return surface;
}

}  // namespace revisit
