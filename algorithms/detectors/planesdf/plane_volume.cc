#include "algorithms/detectors/planesdf/plane_volume.h"

#include <fmt/format.h>

#include "algorithms/detectors/planesdf/cell_mask.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/surface/fuse_surface.h"

namespace revisit::planesdf {
namespace {

constexpr double kMostCells = 6e7;
constexpr float kAveragedCells = 2;
constexpr float kNoiseLevels = 4;
constexpr float kGapCells = 3;  // Things that are farther apart in a column are two things.

// A point covers the cells of its own width, so that a grid finer than the data has no holes.
// `height` must not fall from one call to the next.
void Raise(const Eigen::Vector3f& position, float height, float width, PlaneVolume& volume) {
  const float reach = std::clamp(0.6f * width, 0.5f, 3.0f);
  const Eigen::Vector2i low = (position.head<2>().array() - reach).ceil().cast<int>();
  const Eigen::Vector2i high = (position.head<2>().array() + reach).floor().cast<int>();
  for (int y = low.y(); y <= high.y(); ++y) {
    for (int x = low.x(); x <= high.x(); ++x) {
      if (!volume.highest.Contains(x, y)) continue;
      volume.highest(x, y) = height;
      float& lowest = volume.lowest(x, y);
      if (lowest <= 0 || height - lowest < kGapCells * std::max(width, 1.0f)) lowest = height;
    }
  }
}

struct Nearby {
  OrientedPoint point;
  float level;  // LevelM() in voxels.
};

// Returns that scatter about the plane are the plane, if they are so on average.
void FlattenNoise(float width, std::vector<Nearby>& nearby) {
  struct Column {
    float heights = 0;
    float weights = 0;
  };
  VoxelGrid<Column> columns(kAveragedCells * width);
  const auto for_each_low = [&](auto visit) {
    for (auto& [point, level] : nearby) {
      if (point.position.z() > kNoiseLevels * level) continue;
      visit(point, level, columns[columns.VoxelAt({point.position.x(), point.position.y(), 0})]);
    }
  };
  for_each_low([](const OrientedPoint& point, float, Column& column) {
    column.heights += Square(point.weight) * point.position.z();
    column.weights += Square(point.weight);
  });
  for_each_low([](OrientedPoint& point, float level, const Column& column) {
    if (column.heights <= level * column.weights) point.position.z() = 0;
  });
}

Image<uint32_t> LabelObjects(const HeightMap& heights) {
  CellMask raised(heights.width, heights.height);
  std::ranges::transform(heights.pixels, raised.pixels.begin(),
                         [](float height) { return height > 0; });
  Image<uint32_t> objects(heights.width, heights.height);
  for (uint32_t number = 1; const Cells& cells : ConnectedComponents(std::move(raised))) {
    for (const Eigen::Vector2i& cell : cells) objects(cell.x(), cell.y()) = number;
    ++number;
  }
  return objects;
}

}  // namespace

float LevelM(const Options& options, float cell_m, float sigma_m) {
  return std::max({1.25f * static_cast<float>(options.voxel_m), 0.75f * cell_m, 3 * sigma_m});
}

Eigen::AlignedBox3f VolumeBoxM(const Plane& plane, const Options& options, float cell_m) {
  // It starts below the plane, to take in the hollows of an uneven one.
  return {Eigen::Vector3f(0, 0, -2 * LevelM(options, cell_m, 0)),
          Eigen::Vector3f(plane.size_m.x(), plane.size_m.y(), options.fusing_distance_m)};
}

Result<PlaneVolume> FuseVolume(const Plane& plane, const OrientedSurface& surface,
                               const SlabIndex& slabs, const Options& options) {
  const auto voxel_m = static_cast<float>(options.voxel_m);
  const Eigen::Array2f size = plane.size_m.array() / voxel_m + 2;
  if (size.prod() > kMostCells) {
    return InvalidArgument(fmt::format(
        "a plane of {:.0f} by {:.0f} m has too many voxels of {:.3g} m; set a larger voxel_m",
        plane.size_m.x(), plane.size_m.y(), voxel_m));
  }
  const HeightMap unobserved(static_cast<int>(size.x()), static_cast<int>(size.y()), kUnobserved);
  PlaneVolume volume{.highest = unobserved, .lowest = unobserved};

  const Eigen::Isometry3f T_plane_local =
      AboutOrigin(plane.T_site_plane, surface.origin_m).inverse();
  const float width = surface.cell_m / voxel_m;
  std::vector<Nearby> nearby;
  slabs.ForEachIn(
      T_plane_local, VolumeBoxM(plane, options, surface.cell_m),
      [&](uint32_t i, const Eigen::Vector3f& point_m) {
        nearby.push_back(
            {{point_m / voxel_m, T_plane_local.linear() * surface.normals[i], surface.weights[i]},
             LevelM(options, surface.cell_m, surface.sigmas_m[i]) / voxel_m});
      });
  FlattenNoise(width, nearby);
  std::vector<OrientedPoint> standing;
  for (const auto& [point, level] : nearby) {
    point.position.z() > level ? standing.push_back(point)
                               : Raise(point.position, 0, width, volume);
  }
  volume.sdf = SdfVolume::Fuse(standing);
  std::ranges::sort(standing, {}, [](const OrientedPoint& point) { return point.position.z(); });
  for (const OrientedPoint& point : standing)
    Raise(point.position, point.position.z(), width, volume);
  volume.objects = LabelObjects(volume.highest);
  return volume;
}

}  // namespace revisit::planesdf
