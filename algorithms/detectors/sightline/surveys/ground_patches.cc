#include "algorithms/detectors/sightline/surveys/ground_patches.h"

#include <set>

#include "algorithms/geometry/statistics.h"

namespace revisit::sightline {
namespace {

// In levels of detection. Noise passes one level in one column of twenty.
constexpr double kTellingRise = 1.5;
constexpr int kFootColumns = 2;
constexpr double kColumnsPerFit = 12;  // So many neighbours share one error.

// 1 if the column rose by more than its level of detection, -1 if it fell, and otherwise 0.
int SenseOf(const GroundShift& shift) {
  return (shift.rise_m > shift.level_of_detection_m) - (shift.rise_m < -shift.level_of_detection_m);
}

std::vector<Indices> ConnectedColumns(const VoxelGrid<GroundShift>& shifts) {
  DisjointSets sets(shifts.size());
  for (uint32_t column = 0; column < shifts.size(); ++column) {
    const int sense = SenseOf(shifts.values()[column]);
    if (sense == 0) continue;
    shifts.ForEachAround(shifts.voxels()[column], 1, [&](uint32_t next) {
      if (SenseOf(shifts.values()[next]) == sense) sets.Join(column, next);
    });
  }
  std::vector<Indices> patches = sets.Sets();
  std::erase_if(patches, [](const Indices& columns) { return columns.size() < 2; });
  return patches;
}

// A heap's foot is too low or too rough to be detected, but it is part of the volume.
ChangeVolume VolumeOf(const VoxelGrid<GroundShift>& shifts, const Indices& columns) {
  std::set<uint32_t> with_foot(columns.begin(), columns.end());
  for (const uint32_t column : columns) {
    shifts.ForEachAround(shifts.voxels()[column], kFootColumns, [&](uint32_t next) {
      if (SenseOf(shifts.values()[next]) == 0) with_foot.insert(next);
    });
  }
  double rises_m = 0;
  double squares_m2 = 0;
  for (const uint32_t column : with_foot) {
    rises_m += shifts.values()[column].rise_m;
    squares_m2 += Square(shifts.values()[column].level_of_detection_m);
  }
  const double column_m2 = Square(shifts.voxel_m());
  return {std::abs(rises_m) * column_m2, std::sqrt(kColumnsPerFit * squares_m2) * column_m2};
}

}  // namespace

std::vector<GroundPatch> FindGroundPatches(const VoxelGrid<GroundShift>& shifts,
                                           double min_confidence) {
  // The larger the site, the more noise can do by chance somewhere in it.
  const double excess_for_even_odds = std::max(3.0, std::log(shifts.size() + 1.0) - 2);
  std::vector<GroundPatch> patches;
  for (Indices& columns : ConnectedColumns(shifts)) {
    GroundPatch patch{.rose = shifts.values()[columns.front()].rise_m > 0,
                      .area_m2 = columns.size() * Square<double>(shifts.voxel_m())};
    double excess = 0;
    for (const uint32_t column : columns) {
      const GroundShift& shift = shifts.values()[column];
      excess += std::max(0.0, std::abs(shift.rise_m) / shift.level_of_detection_m - kTellingRise);
      patch.greatest_m = std::max<double>(patch.greatest_m, std::abs(shift.rise_m));
    }
    const double odds = std::pow(excess / excess_for_even_odds, 2.5);
    patch.confidence = std::min(0.99, odds / (1 + odds));
    // What is taller than it is wide is no ground: a roof, say, over a gap in one survey's floor.
    if (patch.confidence < min_confidence || 2 * Square(patch.greatest_m) > patch.area_m2) continue;
    patch.volume = VolumeOf(shifts, columns);
    patch.columns = std::move(columns);
    patches.push_back(std::move(patch));
  }
  return patches;
}

}  // namespace revisit::sightline
