#include "algorithms/site/maps/occupancy_map.h"

#include <map>

#include "algorithms/geometry/map_axes.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/site/history/seen_space.h"

namespace revisit {
namespace {

// The level of the floor along `up`: the densest one below the sensors.
double FindFloorM(const KnownSurface& known, std::span<const DatedSession> sessions,
                  const Eigen::Vector3d& up, double sensor_height_m) {
  std::vector<double> sensor_levels_m;
  for (const Eigen::Isometry3d& pose : sessions.front().session->alignment.value().T_site_sensor) {
    sensor_levels_m.push_back(up.dot(pose.translation()));
  }
  const double sensor_m = Median(sensor_levels_m);
  if (sensor_height_m > 0) return sensor_m - sensor_height_m;

  const double bin_m = known.coarsest_cell_m;
  std::map<int64_t, std::vector<double>> bins;
  for (const KnownPoint& point : known.points) {
    const double level_m = up.dot(known.origin_m + point.at_m().cast<double>());
    // A survey's pose says nothing of where a sensor was.
    const bool survey = sensor_levels_m.size() == 1;
    if (survey || level_m < sensor_m - 2 * bin_m)
      bins[std::llround(level_m / bin_m)].push_back(level_m);
  }
  size_t densest = 0;
  for (const auto& [bin, levels_m] : bins) densest = std::max(densest, levels_m.size());
  for (const auto& [bin, levels_m] : bins) {
    if (2 * levels_m.size() >= densest) return Median(levels_m);
  }
  constexpr double kPlanarLidarHeightM = 0.3;  // It sees no floor.
  return sensor_m - kPlanarLidarHeightM;
}

// The cells of a level grid whose corners are whole multiples of the resolution.
class LevelGrid {
 public:
  LevelGrid(const Eigen::Vector3d& up, const Eigen::Vector3d& near_m, double resolution_m)
      : R_map_site_(LevelMapFromSite(up)),
        origin_m_((R_map_site_ * near_m / resolution_m).array().round() * resolution_m),
        resolution_m_(resolution_m),
        cells_(static_cast<float>(resolution_m)) {}

  // Marks the cells within `reach_m` of a point along both axes. Occupied outranks free.
  void Mark(const Eigen::Vector3d& site_point_m, float reach_m, bool occupied) {
    const Eigen::Array3f at_m = (R_map_site_ * site_point_m - origin_m_).cast<float>();
    const Eigen::Array3f low_m(at_m.x() - reach_m, at_m.y() - reach_m, 0);
    const Eigen::Array3f high_m(at_m.x() + reach_m, at_m.y() + reach_m, 0);
    ForEachCell(cells_.VoxelAt(low_m), cells_.VoxelAt(high_m),
                [&](const Eigen::Vector3i& cell) { cells_[cell] |= occupied; });
  }

  size_t size() const { return cells_.size(); }

  Geometry ToGeometry(const Eigen::Vector3d& up, double floor_m) const {
    Geometry geometry;
    const Eigen::Vector3d map_up = R_map_site_ * up;
    for (const Eigen::Vector3i& cell : cells_.voxels()) {
      Eigen::Vector3d center_m =
          origin_m_.array() + (cell.cast<double>().array() + 0.5) * resolution_m_;
      center_m.z() += (floor_m - map_up.dot(center_m)) / map_up.z();
      geometry.points_m.push_back(R_map_site_.transpose() * center_m);
    }
    geometry.values["occupied"].assign(cells_.values().begin(), cells_.values().end());
    return geometry;
  }

 private:
  Eigen::Matrix3d R_map_site_;
  Eigen::Vector3d origin_m_;
  double resolution_m_;
  VoxelGrid<uint8_t> cells_;
};

template <typename InBand>
void MarkFree(const history::SeenSpace& seen_space, InBand in_band, LevelGrid& grid) {
  const auto& blocks = seen_space.spaces.blocks;
  for (size_t i = 0; i < blocks.size(); ++i) {
    for (int offset = 0; offset < kBlockVoxels; ++offset) {
      if (blocks.values()[i][offset] != history::Space::kFree) continue;
      const Eigen::Vector3f center_m =
          seen_space.spaces.CenterOf(VoxelInBlock(blocks.voxels()[i], offset));
      const Eigen::Vector3d site_m = seen_space.lattice.origin_m + center_m.cast<double>();
      // The voxels around a free one were crossed too.
      if (in_band(site_m)) grid.Mark(site_m, seen_space.spaces.voxel_m(), false);
    }
  }
}

}  // namespace

std::vector<Option> OccupancyOptions::Declare() {
  return {
      {.name = "resolution_m",
       .field = &resolution_m,
       .unit = "m",
       .min = 0,
       .max = 5,
       .meaning = "The side of a cell. 0 takes 5 cm, or more for a coarse sensor."},
      {.name = "min_height_m",
       .field = &min_height_m,
       .unit = "m",
       .min = -10,
       .max = 100,
       .meaning = "What is lower above the floor can be driven over."},
      {.name = "max_height_m",
       .field = &max_height_m,
       .unit = "m",
       .min = -10,
       .max = 100,
       .meaning = "What is higher above the floor can be driven under."},
      {.name = "sensor_height_m",
       .field = &sensor_height_m,
       .unit = "m",
       .min = 0,
       .max = 100,
       .meaning = "Of the first session's sensor above the floor. 0 finds the floor in the map."}};
}

Status FillOccupancyMap(const KnownSurface& known, std::span<const DatedSession> sessions,
                        const OccupancyOptions& options, SiteMap& map, Progress& progress) {
  if (options.min_height_m >= options.max_height_m) {
    return InvalidArgument("min_height_m: must be less than max_height_m");
  }
  if (options.resolution_m > 0 && options.resolution_m < 0.01) {
    return InvalidArgument("resolution_m: must be 0.01 or more, or 0 to have it chosen");
  }
  map.voxel_m = options.resolution_m > 0
                    ? options.resolution_m
                    : 0.05 * std::max(1.0, std::floor(known.coarsest_cell_m / 0.05));
  const double floor_m = FindFloorM(known, sessions, map.up, options.sensor_height_m);
  const auto in_band = [&](const Eigen::Vector3d& site_m) {
    const double height_m = map.up.dot(site_m) - floor_m;
    return height_m >= options.min_height_m && height_m <= options.max_height_m;
  };
  LevelGrid grid(map.up, known.origin_m, map.voxel_m);
  for (const DatedSession& dated : sessions) {
    REVISIT_ASSIGN(const history::SeenSpace seen_space,
                   history::LoadSeenSpace(*dated.session, progress));
    MarkFree(seen_space, in_band, grid);
    REVISIT_TRY(progress.CheckVoxels(grid.size()));
  }
  for (const KnownPoint& point : known.points) {
    const Eigen::Vector3d site_m = known.origin_m + point.at_m().cast<double>();
    if (in_band(site_m)) grid.Mark(site_m, known.coarsest_cell_m / 3, true);
  }
  map.geometry = grid.ToGeometry(map.up, floor_m);
  if (!HasZUp(map.up)) {
    map.warnings.emplace_back(
        "z is not up at this site, so the grid's frame is the site's turned upright");
  }
  return {};
}

}  // namespace revisit
