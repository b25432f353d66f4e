#include "client/formats/writers/write_las.h"

#include <algorithm>
#include <cmath>

#include "client/formats/points/scalar.h"
#include "client/formats/text/files.h"

namespace revisit::formats {
namespace {

constexpr uint16_t kWrittenHeaderBytes = 227, kWrittenPointBytes = 20;

// Coordinates are whole multiples of `step_m` from `origin_m`.
struct LasGrid {
  Eigen::AlignedBox3d box_m;
  Eigen::Vector3d origin_m = Eigen::Vector3d::Zero();
  double step_m = 0.0001;
};

LasGrid FitLasGrid(const std::vector<Change>& changes) {
  LasGrid grid;
  for (const Change& change : changes) {
    for (const auto* points_m : {&change.before_points_m, &change.after_points_m}) {
      for (const Eigen::Vector3d& point_m : *points_m) grid.box_m.extend(point_m);
    }
  }
  if (grid.box_m.isEmpty()) grid.box_m.extend(grid.origin_m);
  grid.origin_m = grid.box_m.center().array().round();
  while (grid.box_m.sizes().maxCoeff() / grid.step_m > INT32_MAX) grid.step_m *= 10;
  return grid;
}

std::string LasHeader(const LasGrid& grid, uint32_t count) {
  std::string bytes = "LASF";
  bytes.resize(24);
  bytes += {1, 2};  // The version.
  bytes.append("OTHER").resize(58);
  bytes.append("revisit").resize(94);
  AppendLittleEndian(kWrittenHeaderBytes, bytes);
  AppendLittleEndian(std::array<uint32_t, 2>{kWrittenHeaderBytes, 0},
                     bytes);  // No records between.
  bytes += '\0';              // The point format.
  AppendLittleEndian(kWrittenPointBytes, bytes);
  AppendLittleEndian(std::array<uint32_t, 6>{count, count}, bytes);  // All are first returns.
  AppendLittleEndian(std::array{grid.step_m, grid.step_m, grid.step_m}, bytes);
  for (const double coordinate_m : grid.origin_m) AppendLittleEndian(coordinate_m, bytes);
  for (int axis = 0; axis < 3; ++axis) {
    AppendLittleEndian(std::array{grid.box_m.max()[axis], grid.box_m.min()[axis]}, bytes);
  }
  return bytes;
}

void AppendLasPoints(const Change& change, bool is_before, const LasGrid& grid,
                     std::string& bytes) {
  constexpr uint8_t kOnlyReturn = 0b001'001, kUnclassified = 1;
  const uint8_t side = is_before ? 2 : change.kind == ChangeKind::kRecolored ? 3 : 1;
  for (const Eigen::Vector3d& point_m :
       is_before ? change.before_points_m : change.after_points_m) {
    for (int axis = 0; axis < 3; ++axis) {
      AppendLittleEndian(
          static_cast<int32_t>(std::lround((point_m[axis] - grid.origin_m[axis]) / grid.step_m)),
          bytes);
    }
    AppendLittleEndian(static_cast<uint16_t>(std::lround(100 * change.confidence)), bytes);
    AppendLittleEndian(std::array<uint8_t, 4>{kOnlyReturn, kUnclassified, 0, side}, bytes);
    AppendLittleEndian(static_cast<uint16_t>(std::min<int>(change.id, UINT16_MAX)), bytes);
  }
}

}  // namespace

Status WriteChangesLas(const std::vector<Change>& changes, const std::filesystem::path& path) {
  const LasGrid grid = FitLasGrid(changes);
  std::string points;
  for (const Change& change : changes) {
    for (const bool is_before : {true, false}) AppendLasPoints(change, is_before, grid, points);
  }
  return WriteFile(path, LasHeader(grid, points.size() / kWrittenPointBytes) + points);
}

}  // namespace revisit::formats
