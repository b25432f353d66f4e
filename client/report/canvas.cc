#include "client/report/canvas.h"

#include <algorithm>
#include <cmath>

namespace revisit::report {

void FillShape(Canvas& canvas, const Eigen::AlignedBox2f& bounds, Rgb colour,
               const std::function<float(const Eigen::Vector2f&)>& distance) {
  if (!bounds.sizes().allFinite()) return;
  const Eigen::Array2f size(canvas.width, canvas.height);
  const Eigen::Array2i first = (bounds.min().array() - 1).max(0).min(size).cast<int>();
  const Eigen::Array2i end = (bounds.max().array() + 2).max(0).min(size).cast<int>();
  for (int y = first.y(); y < end.y(); ++y) {
    for (int x = first.x(); x < end.x(); ++x) {
      const float cover = 0.5F - distance(Eigen::Vector2f(x + 0.5F, y + 0.5F));
      if (cover > 0) canvas(x, y) = Mix(canvas(x, y), colour, std::min(cover, 1.0F));
    }
  }
}

void DrawLine(Canvas& canvas, const Eigen::Vector2f& from, const Eigen::Vector2f& to, float width,
              Rgb colour) {
  // In pieces, since the bounds of a long slanting line are mostly empty.
  constexpr float kMaxPiecePx = 64;
  const Eigen::Vector2f along = to - from;
  if (!along.allFinite()) return;
  const int pieces = static_cast<int>(std::min(along.norm() / kMaxPiecePx, 64.0F)) + 1;
  for (int i = 0; i < pieces; ++i) {
    const Eigen::Vector2f step = along / pieces, a = from + i * step, b = a + step;
    const Eigen::AlignedBox2f bounds(a.cwiseMin(b).array() - width, a.cwiseMax(b).array() + width);
    FillShape(canvas, bounds, colour, [&](const Eigen::Vector2f& at) {
      const float t =
          std::clamp((at - a).dot(step) / std::max(step.squaredNorm(), 1e-6F), 0.0F, 1.0F);
      return (at - a - t * step).norm() - width / 2;
    });
  }
}

void DrawArrow(Canvas& canvas, const Eigen::Vector2f& from, const Eigen::Vector2f& to, float width,
               Rgb colour) {
  constexpr float kBarbPx = 13, kBarbRad = 0.45F;
  DrawLine(canvas, from, to, width, colour);
  const Eigen::Vector2f back = kBarbPx * (from - to).normalized();
  for (const float turn_rad : {-kBarbRad, kBarbRad}) {
    DrawLine(canvas, to, to + Eigen::Rotation2Df(turn_rad) * back, width, colour);
  }
}

}  // namespace revisit::report
