#include "algorithms/layers/views/sweep_view.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algorithms/geometry/statistics.h"

namespace revisit {
namespace {

constexpr float kTurnRad = 2 * std::numbers::pi_v<float>;
constexpr uint16_t kNoReturn = SweepGrid::kNoReturn;
constexpr int kMaxWindowBins = 6;
constexpr int kSeamBins = 2 * kMaxWindowBins;  // Columns repeated at each side, so no window wraps.

// The step between filled bins along `axis` that nine in ten steps stay within.
int UsualGap(const Image<uint16_t>& steps, int axis) {
  const Eigen::Vector2i size(steps.width, steps.height);
  std::vector<int> gaps;
  for (int line = 0; line < size[1 - axis]; line += 1 + size[1 - axis] / 16) {
    for (int along = 0, last = -1; along < size[axis]; ++along) {
      if ((axis == 0 ? steps(along, line) : steps(line, along)) == kNoReturn) continue;
      if (last >= 0) gaps.push_back(along - last);
      last = along;
    }
  }
  return std::clamp(Quantile(std::move(gaps), 0.9), 1, kSeamBins);
}

SweepGrid GridFor(const Sampling& sampling) {
  constexpr float kStepsPerCell = 32;  // The longest range is then about three working ranges.
  const float bin_rad =
      std::clamp(0.7f * sampling.cell_m / sampling.typical_range_m, 0.003f, 0.03f);
  const auto columns = static_cast<int>(kTurnRad / bin_rad);
  return {columns, columns / kTurnRad, sampling.cell_m / kStepsPerCell};
}

}  // namespace

float AzimuthTurns(const Eigen::Vector3f& point_m) {
  const float x = std::abs(point_m.x());
  const float y = std::abs(point_m.y());
  // The angle from the diagonal has this tangent, which an odd polynomial turns into the angle.
  const float t = (y - x) / (y + x + 1e-20f);
  const float t2 = t * t;
  const float quadrant = 0.125f + t * (0.158416f + t2 * (-0.045946f + t2 * 0.012530f));
  const float half = 0.25f - std::copysign(0.25f - quadrant, point_m.x());
  return 0.5f - std::copysign(0.5f - half, point_m.y());
}

SweepView::SweepView(const PointCloud& cloud, const Sampling& sampling)
    : cell_m_(sampling.cell_m), planar_(sampling.planar), grid_(GridFor(sampling)) {
  const SweepBins bins = BinSweep(cloud.points_m, grid_);
  lowest_row_ = bins.lowest_row;
  bounds_ = bins.bounds;
  steps_ =
      Image<uint16_t>(grid_.columns + 2 * kSeamBins, bins.highest_row - lowest_row_ + 1, kNoReturn);
  std::vector<uint32_t> firsts(cloud.points_m.size() + 1);
  size_t kept = 0;
  for (uint32_t i = 0; i < cloud.points_m.size(); ++i) {
    uint16_t& nearest = steps_(bins.columns[i] + kSeamBins, bins.rows[i] - lowest_row_);
    firsts[kept] = i;
    kept += nearest == kNoReturn;  // The first return, since the nearest would bias the surface.
    nearest = std::min<int>(nearest, bins.steps[i]);
  }
  for (int y = 0; y < steps_.height; ++y) {
    std::copy_n(&steps_(grid_.columns, y), kSeamBins, &steps_(0, y));
    std::copy_n(&steps_(kSeamBins, y), kSeamBins, &steps_(grid_.columns + kSeamBins, y));
  }
  thinned_.points_m.resize(kept);
  thinned_.colours.resize(cloud.colours.empty() ? 0 : kept);
  for (size_t i = 0; i < kept; ++i) thinned_.points_m[i] = cloud.points_m[firsts[i]];
  for (size_t i = 0; i < thinned_.colours.size(); ++i)
    thinned_.colours[i] = cloud.colours[firsts[i]];
  gap_ = {UsualGap(steps_, 0), UsualGap(steps_, 1)};
}

float SweepView::NearestInRow(int row, int first_column, int last_column) const {
  if (row < 0 || row >= steps_.height) return INFINITY;
  const uint16_t* steps = &steps_(kSeamBins, row);
  uint16_t nearest = kNoReturn;
  for (int x = first_column; x <= last_column; ++x) nearest = std::min(nearest, steps[x]);
  return nearest == kNoReturn ? INFINITY : nearest * grid_.step_m;
}

bool SweepView::AllRoundBeyond(int column, int row, int reach, float limit_m) const {
  const int across = std::max(reach, gap_.x());
  bool left = false;
  bool right = false;
  // The nearest return in one row of the window.
  const auto look = [&](int y) {
    const float left_m = NearestInRow(y, column - across, column - 1);
    const float right_m = NearestInRow(y, column + 1, column + across);
    left |= left_m != INFINITY;
    right |= right_m != INFINITY;
    return std::min({left_m, right_m, NearestInRow(y, column, column)});
  };
  if (look(row) <= limit_m) return false;
  for (const int direction : {-1, 1}) {
    bool found = planar_;
    for (int step = 1; step <= reach || (!found && step <= reach + gap_.y() + 1); ++step) {
      const float nearest_m = look(row + direction * step);
      if (nearest_m <= limit_m) return false;
      found |= nearest_m != INFINITY;
    }
    if (!found) return false;
  }
  return left && right;
}

RayOutcome SweepView::Judge(const Eigen::Vector3f& point_m, float margin_m) const {
  const float distance_m = point_m.norm();
  const float longest_m = (kNoReturn - 1) * grid_.step_m;
  if (distance_m <= margin_m || distance_m + margin_m >= longest_m) return RayOutcome::kUnknown;
  const float bins_per_m = grid_.bins_per_rad / distance_m;
  const int column =
      std::min(static_cast<int>(AzimuthTurns(point_m) * grid_.columns), grid_.columns - 1);
  const int row = static_cast<int>(std::floor(point_m.z() * bins_per_m + 0.5f)) - lowest_row_;

  // A thin thing can hide between rays, so one must come within a cell of the point.
  const int close = std::min(static_cast<int>(cell_m_ * bins_per_m), gap_.y());
  float nearest_m = INFINITY;
  for (int y = row - close; y <= row + close; ++y) {
    nearest_m = std::min(nearest_m, NearestInRow(y, column - gap_.x() / 2, column + gap_.x() / 2));
  }
  if (nearest_m == INFINITY || nearest_m < distance_m - margin_m) return RayOutcome::kUnknown;
  if (nearest_m <= distance_m + margin_m) return RayOutcome::kEnded;

  // The rays all round must go on too, or this one may only be grazing a surface.
  const int reach = std::min<int>(std::lround(0.7f * margin_m * bins_per_m), kMaxWindowBins);
  return AllRoundBeyond(column, row, reach, distance_m + margin_m) ? RayOutcome::kPassed
                                                                   : RayOutcome::kUnknown;
}

std::unique_ptr<ScanView> SweepView::WithoutPoints() const {
  auto copy = std::make_unique<SweepView>(*this);
  copy->thinned_ = {};
  return copy;
}

size_t SweepView::bytes() const {
  return steps_.pixels.size() * sizeof(uint16_t) +
         thinned_.points_m.size() * sizeof(Eigen::Vector3f) + thinned_.colours.size() * sizeof(Rgb);
}

}  // namespace revisit
