#include "algorithms/surface/sweep_view.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algorithms/geometry/statistics.h"

namespace revisit {
namespace {

constexpr float kTurnRad = 2 * std::numbers::pi_v<float>;
constexpr int kMaxWindowBins = 6;
constexpr int kSeamBins = 2 * kMaxWindowBins;  // Columns repeated at each side, so no window wraps.

// The step between filled bins along `axis` that nine in ten steps stay within.
int UsualGap(const Image<float>& range_m, int axis) {
  const Eigen::Vector2i size(range_m.width, range_m.height);
  std::vector<int> gaps;
  for (int line = 0; line < size[1 - axis]; line += 1 + size[1 - axis] / 16) {
    for (int along = 0, last = -1; along < size[axis]; ++along) {
      if (!std::isfinite(axis == 0 ? range_m(along, line) : range_m(line, along))) continue;
      if (last >= 0) gaps.push_back(along - last);
      last = along;
    }
  }
  return std::clamp(Quantile(std::move(gaps), 0.9), 1, kSeamBins);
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
    : cell_m_(sampling.cell_m),
      planar_(sampling.planar),
      columns_(static_cast<int>(
          kTurnRad / std::clamp(0.7f * sampling.cell_m / sampling.typical_range_m, 0.003f, 0.03f))),
      bins_per_rad_(columns_ / kTurnRad) {
  std::vector<Eigen::Vector2i> bins(cloud.points_m.size());
  std::vector<float> ranges_m(bins.size());
  int highest_row = 0;
  for (size_t i = 0; i < bins.size(); ++i) {
    ranges_m[i] = cloud.points_m[i].norm();
    bins[i] = BinOf(cloud.points_m[i], ranges_m[i]);
    lowest_row_ = std::min(lowest_row_, bins[i].y());
    highest_row = std::max(highest_row, bins[i].y());
  }
  range_m_ = Image<float>(columns_ + 2 * kSeamBins, highest_row - lowest_row_ + 1, INFINITY);
  std::vector<uint32_t> firsts(bins.size() + 1);
  size_t kept = 0;
  for (uint32_t i = 0; i < bins.size(); ++i) {
    float& nearest_m = range_m_(bins[i].x() + kSeamBins, bins[i].y() - lowest_row_);
    firsts[kept] = i;
    kept += nearest_m == INFINITY;  // The first return, since the nearest would bias the surface.
    nearest_m = std::min(nearest_m, ranges_m[i]);
  }
  for (int y = 0; y < range_m_.height; ++y) {
    std::copy_n(&range_m_(columns_, y), kSeamBins, &range_m_(0, y));
    std::copy_n(&range_m_(kSeamBins, y), kSeamBins, &range_m_(columns_ + kSeamBins, y));
  }
  thinned_.points_m.resize(kept);
  thinned_.colours.resize(cloud.colours.empty() ? 0 : kept);
  for (size_t i = 0; i < kept; ++i) thinned_.points_m[i] = cloud.points_m[firsts[i]];
  for (size_t i = 0; i < thinned_.colours.size(); ++i)
    thinned_.colours[i] = cloud.colours[firsts[i]];
  gap_ = {UsualGap(range_m_, 0), UsualGap(range_m_, 1)};
}

Eigen::Vector2i SweepView::BinOf(const Eigen::Vector3f& point_m, float range_m) const {
  return {std::min(static_cast<int>(AzimuthTurns(point_m) * columns_), columns_ - 1),
          static_cast<int>(std::floor(point_m.z() / range_m * bins_per_rad_ + 0.5f))};
}

float SweepView::NearestInRow(int row, int first_column, int last_column) const {
  float nearest_m = INFINITY;
  if (row < 0 || row >= range_m_.height) return nearest_m;
  const float* ranges_m = &range_m_(kSeamBins, row);
  for (int x = first_column; x <= last_column; ++x) nearest_m = std::min(nearest_m, ranges_m[x]);
  return nearest_m;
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

Verdict SweepView::Judge(const Eigen::Vector3f& point_m, float margin_m) const {
  const float distance_m = point_m.norm();
  if (distance_m <= margin_m) return Verdict::kUnknown;
  const Eigen::Vector2i bin = BinOf(point_m, distance_m);
  const int row = bin.y() - lowest_row_;
  const float bins_per_m = bins_per_rad_ / distance_m;

  // A thin thing can hide between rays, so one must come within a cell of the point.
  const int close = std::min(static_cast<int>(cell_m_ * bins_per_m), gap_.y());
  float nearest_m = INFINITY;
  for (int y = row - close; y <= row + close; ++y) {
    nearest_m =
        std::min(nearest_m, NearestInRow(y, bin.x() - gap_.x() / 2, bin.x() + gap_.x() / 2));
  }
  if (nearest_m == INFINITY || nearest_m < distance_m - margin_m) return Verdict::kUnknown;
  if (nearest_m <= distance_m + margin_m) return Verdict::kEnded;

  // The rays all round must go on too, or this one may only be grazing a surface.
  const int reach = std::min<int>(std::lround(0.7f * margin_m * bins_per_m), kMaxWindowBins);
  return AllRoundBeyond(bin.x(), row, reach, distance_m + margin_m) ? Verdict::kPassed
                                                                    : Verdict::kUnknown;
}

Eigen::AlignedBox3f SweepView::BoundsOfRays() const {
  Eigen::AlignedBox3f bounds(Eigen::Vector3f::Zero());
  for (const Eigen::Vector3f& point_m : thinned_.points_m) bounds.extend(point_m);
  return bounds;
}

size_t SweepView::bytes() const {
  return range_m_.pixels.size() * sizeof(float) +
         thinned_.points_m.size() * sizeof(Eigen::Vector3f) + thinned_.colours.size() * sizeof(Rgb);
}

}  // namespace revisit
