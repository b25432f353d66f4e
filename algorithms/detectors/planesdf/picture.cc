#include "algorithms/detectors/planesdf/picture.h"

#include "algorithms/imaging/codec.h"

namespace revisit::planesdf {
namespace {

constexpr float kPanelPx = 480;
constexpr int kGutterPx = 8;
constexpr Rgb kGutter = {255, 255, 255};
constexpr Rgb kNotSeen = {250, 240, 190};
constexpr Rgb kBare = {225, 225, 225};
constexpr Rgb kAdded = {0, 114, 178};
constexpr Rgb kRemoved = {230, 159, 0};
constexpr Rgb kReplaced = {0, 158, 115};

// Darker where higher.
Rgb HeightShade(float height, float top) {
  if (height == kUnobserved) return kNotSeen;
  if (height == 0) return kBare;
  const auto grey = static_cast<uint8_t>(170 * std::max(0.0f, 1 - height / top));
  return {grey, grey, grey};
}

// Draws the target's heights on the source's grid.
void Overlay(const VolumePair& volumes, HeightMap& heights) {
  for (int y = 0; y < heights.height; ++y) {
    for (int x = 0; x < heights.width; ++x) {
      const Eigen::Vector2i cell = CellAt(volumes.T_target_source * Eigen::Vector3f(x, y, 0));
      if (!volumes.target.highest.Contains(cell.x(), cell.y())) continue;
      heights(x, y) = std::max(heights(x, y), volumes.target.highest(cell.x(), cell.y()));
    }
  }
}

void StampPoints(const std::vector<Eigen::Vector3d>& points_m,
                 const Eigen::Isometry3d& T_plane_site, double voxel_m, CellMask& mask) {
  Cells cells;
  for (const Eigen::Vector3d& point_m : points_m)
    cells.push_back(CellAt((T_plane_site * point_m / voxel_m).cast<float>()));
  Stamp(cells, 1, mask);
}

// Three panels side by side, with y upwards. colours(x, y) gives a cell's colour in each.
template <typename Colours>
Image<Rgb> Triptych(const HeightMap& grid, Colours colours) {
  const float cells_per_px = std::max(grid.width, grid.height) / kPanelPx;
  const int width = std::max(1, static_cast<int>(grid.width / cells_per_px));
  const int height = std::max(1, static_cast<int>(grid.height / cells_per_px));
  Image<Rgb> picture(3 * width + 2 * kGutterPx, height, kGutter);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const std::array<Rgb, 3> panels =
          colours(static_cast<int>(x * cells_per_px), static_cast<int>(y * cells_per_px));
      for (int panel = 0; panel < 3; ++panel)
        picture(x + panel * (width + kGutterPx), height - 1 - y) = panels[panel];
    }
  }
  return picture;
}

}  // namespace

Result<std::string> DrawPlane(const Direction& forwards, size_t plane,
                              const std::vector<Change>& changes) {
  REVISIT_ASSIGN(const PlaneVolume volume, forwards.source.layer.Read(plane));
  const HeightMap& before = volume.highest;
  HeightMap after(before.width, before.height, kUnobserved);
  std::optional<Eigen::Isometry3d> T_before_after;
  for (size_t pair = 0; pair < forwards.pairs.size(); ++pair) {
    if (forwards.pairs[pair].source != plane) continue;
    REVISIT_ASSIGN(const VolumePair volumes, forwards.ReadVolumes(pair));
    Overlay(volumes, after);
    if (!T_before_after) T_before_after = forwards.pairs[pair].T_target_source.inverse();
  }

  const Options& options = forwards.options;
  const Eigen::Isometry3d T_plane_site =
      forwards.source.layer.planes()[plane].T_site_plane.inverse();
  CellMask removed(before.width, before.height);
  CellMask added = removed;
  for (const Change& change : changes) {
    StampPoints(change.before_points_m, T_plane_site, options.voxel_m, removed);
    StampPoints(change.after_points_m, T_plane_site * T_before_after.value(), options.voxel_m,
                added);
  }

  const auto top = static_cast<float>(options.fusing_distance_m / options.voxel_m);
  return EncodePng(
             Triptych(before,
                      [&](int x, int y) {
                        Rgb mask = HeightShade(std::min({before(x, y), after(x, y), 0.0f}), top);
                        if (added(x, y) != 0) mask = kAdded;
                        if (removed(x, y) != 0) mask = added(x, y) != 0 ? kReplaced : kRemoved;
                        return std::array{HeightShade(before(x, y), top),
                                          HeightShade(after(x, y), top), mask};
                      }))
      .bytes;
}

}  // namespace revisit::planesdf
