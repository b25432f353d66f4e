#include "algorithms/detectors/sightline/surveys/ground_shift.h"

#include <Eigen/Cholesky>

#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::sightline {
namespace {

constexpr float kSigmasOf95Percent = 1.96f;
constexpr float kFinestSigmaCells = 0.02f;
constexpr float kLikelyShiftCells = 0.05f;
constexpr size_t kColumnsToFit = 20'000;

// A small rigid motion, as the rise that it gives: an offset, a tilt, and a level shift, which
// shows on slopes (Nuth and Kääb 2011).
using Misalignment = Eigen::Matrix<double, 5, 1>;

struct ColumnPair {
  Eigen::Vector3i column;
  GroundLevel before;
  GroundLevel after;

  Misalignment terms() const {
    return {1.0, 1.0 * column.x(), 1.0 * column.y(), before.slope.x(), before.slope.y()};
  }
  float RiseM(const Misalignment& motion) const {
    return after.level_m - before.level_m - static_cast<float>(motion.dot(terms()));
  }
};

// With their neighbours, since sparse points leave columns empty.
std::vector<Eigen::Vector3i> ColumnsAround(const GroundGrid& ground) {
  VoxelGrid<uint8_t> columns(1);
  for (const Eigen::Vector3i& column : ground.columns()) {
    for (int i = 0; i < 9; ++i) columns[column + Eigen::Vector3i(i % 3 - 1, i / 3 - 1, 0)];
  }
  return columns.voxels();
}

// If the lower side has the upper surface too, the other only missed what lies beneath it.
bool IsOnlyHidden(const Sides& sides, const GroundGrid& grid, const ColumnPair& pair) {
  const float cell_m = sides.before.scale.cell_m;
  const float rise_m = pair.after.level_m - pair.before.level_m;
  const float upper_m = std::max(pair.before.level_m, pair.after.level_m);
  return std::abs(rise_m) > 12 * cell_m &&
         (rise_m > 0 ? sides.before : sides.after)
             .index.AnyWithin(grid.PointAt(pair.column, upper_m), 4 * cell_m);
}

// From the smallest fifth of the rises, so that most of the ground may have changed.
float SpreadOfStableM(const std::vector<ColumnPair>& pairs, const Misalignment& motion) {
  constexpr float kSigmasOfOneFifth = 0.253f;
  std::vector<float> sizes_m;
  for (const ColumnPair& pair : pairs) sizes_m.push_back(std::abs(pair.RiseM(motion)));
  return Quantile(std::move(sizes_m), 0.2) / kSigmasOfOneFifth;
}

// The middle of the narrowest band that holds a quarter of the rises.
float CommonestRiseM(const std::vector<ColumnPair>& pairs) {
  std::vector<float> rises_m;
  for (const ColumnPair& pair : pairs) rises_m.push_back(pair.RiseM(Misalignment::Zero()));
  std::ranges::sort(rises_m);
  const size_t band = rises_m.size() / 4;
  size_t best = 0;
  for (size_t first = 0; first + band < rises_m.size(); ++first) {
    if (rises_m[first + band] - rises_m[first] < rises_m[best + band] - rises_m[best]) best = first;
  }
  return rises_m.empty() ? 0 : rises_m[best + band / 2];
}

Misalignment FitStableGround(const std::vector<ColumnPair>& pairs, float cell_m) {
  constexpr int kReweightings = 20;
  Misalignment motion(CommonestRiseM(pairs), 0, 0, 0, 0);
  for (int round = 0; round < kReweightings; ++round) {
    const float scale_m = 2 * std::max(SpreadOfStableM(pairs, motion), kFinestSigmaCells * cell_m);
    Eigen::Matrix<double, 5, 5> normal = 1e-3 * Eigen::Matrix<double, 5, 5>::Identity();
    Misalignment right = Misalignment::Zero();
    // A large level shift would explain a heap that was rebuilt nearby.
    const double hold = Square(scale_m / (kLikelyShiftCells * cell_m));
    normal.diagonal().tail<2>().array() += hold;
    right.tail<2>() -= hold * motion.tail<2>();
    for (const ColumnPair& pair : pairs) {
      const double weight = 1 / Square(1.0 + Square(pair.RiseM(motion) / scale_m));
      normal += weight * pair.terms() * pair.terms().transpose();
      right += weight * pair.RiseM(motion) * pair.terms();
    }
    motion += normal.llt().solve(right);
  }
  return motion;
}

}  // namespace

Result<VoxelGrid<GroundShift>> MeasureGroundShifts(const Sides& sides, const GroundGrid& before,
                                                   const GroundGrid& after,
                                                   const Progress& progress) {
  const std::vector<Eigen::Vector3i> columns = ColumnsAround(before);
  std::vector<std::optional<ColumnPair>> measured(columns.size());
  REVISIT_TRY(ParallelForEach(columns.size(), progress, [&](size_t i) {
    const auto then = before.LevelAt(columns[i]);
    const auto now = then ? after.LevelAt(columns[i]) : std::nullopt;
    if (!then || !now) return;
    const ColumnPair pair = {columns[i], *then, *now};
    if (!IsOnlyHidden(sides, before, pair)) measured[i] = pair;
  }));
  std::vector<ColumnPair> pairs;
  for (const std::optional<ColumnPair>& pair : measured) {
    if (pair) pairs.push_back(*pair);
  }

  const Scale& scale = sides.before.scale;
  const std::vector<ColumnPair> sample = EvenSample(pairs, kColumnsToFit);
  const Misalignment motion = FitStableGround(sample, scale.cell_m);
  // It holds the error of alignment, and the noise where a few points happen to look smooth.
  const float least_sigma_m =
      std::max(SpreadOfStableM(sample, motion), kFinestSigmaCells * scale.cell_m);

  VoxelGrid<GroundShift> shifts(scale.cell_m);
  for (const ColumnPair& pair : pairs) {
    const float sigma_m = std::sqrt(Square(pair.before.roughness_m) * pair.before.leverage +
                                    Square(pair.after.roughness_m) * pair.after.leverage);
    shifts[pair.column] = {
        pair.before.level_m, pair.RiseM(motion),
        scale.margin_factor * kSigmasOf95Percent * std::max(sigma_m, least_sigma_m),
        1 / std::sqrt(1 + pair.before.slope.squaredNorm())};
  }
  return shifts;
}

}  // namespace revisit::sightline
