#include "client/report/markers.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "client/report/wording.h"

namespace revisit::report {
namespace {

constexpr float kBadgeRadiusPx = 13;
constexpr size_t kMaxBadges = 200;  // More could not be read.

Eigen::AlignedBox2f Square(const Eigen::Vector2f& centre, float half_side) {
  return {centre.array() - half_side, centre.array() + half_side};
}

// The distance from the middle, measured so that its contours have the kind's shape.
float ShapeNorm(ChangeKind kind, const Eigen::Array2f& offset) {
  const Eigen::Array2f d = offset.abs();
  if (kind == ChangeKind::kRemoved) return d.maxCoeff() / 0.9F;
  if (kind == ChangeKind::kMoved) return d.sum() / 1.3F;
  if (kind == ChangeKind::kRecolored) return std::max(d.y(), 0.866F * d.x() + 0.5F * d.y()) / 0.95F;
  return d.matrix().norm();
}

// Draws the points with a rim of paper, and returns the box that they fill.
Eigen::AlignedBox2f DrawPoints(Canvas& canvas, const std::vector<Eigen::Vector3d>& points_m,
                               const Eigen::Vector3d& centre_m, const TopView& view, int side_px,
                               Rgb colour) {
  std::vector<std::pair<int, int>> pixels;
  Eigen::AlignedBox2f box;
  const auto add = [&](const Eigen::Vector3d& point_m) {
    const Eigen::Vector2f at = view.Project(point_m).head<2>();
    if (!(at.minCoeff() >= 0 && at.x() < view.width_px && at.y() < view.height_px)) return;
    box.extend(Square(at, side_px / 2.0F));
    pixels.emplace_back(at.x(), at.y());
  };
  std::ranges::for_each(points_m, add);
  if (points_m.empty()) add(centre_m);
  for (const auto& [side, paint] : {std::pair(side_px + 4, kPaper), std::pair(side_px, colour)}) {
    for (const auto& [centre_x, centre_y] : pixels) {
      for (int y = centre_y - side / 2; y < centre_y - side / 2 + side; ++y) {
        for (int x = centre_x - side / 2; x < centre_x - side / 2 + side; ++x) {
          if (canvas.Contains(x, y)) canvas(x, y) = paint;
        }
      }
    }
  }
  return box;
}

// The nearest spot about the object that covers least of what is taken.
Eigen::Vector2f PlaceBadge(const Eigen::AlignedBox2f& object, const TopView& view,
                           const std::vector<Eigen::AlignedBox2f>& taken) {
  constexpr int kDirections = 8, kRings = 4;
  const Eigen::Array2f last(view.width_px, view.height_px);
  Eigen::Vector2f best = object.center();
  float least = std::numeric_limits<float>::infinity();
  for (int i = 0; i < kDirections * kRings && least > 0; ++i) {
    const int ring = i / kDirections;
    const float angle = 2 * std::numbers::pi_v<float> * (i - 1) / kDirections;
    const Eigen::Array2f way(std::cos(angle), std::sin(angle));
    const Eigen::Array2f reach = object.sizes().array() / 2 + kBadgeRadiusPx * (1.6F + 2 * ring);
    const Eigen::Vector2f spot = (object.center().array() + reach * way / way.abs().maxCoeff())
                                     .max(kBadgeRadiusPx)
                                     .min(last - kBadgeRadiusPx);
    float covered = 0;
    for (const Eigen::AlignedBox2f& box : taken) {
      const auto overlap = box.intersection(Square(spot, 1.2F * kBadgeRadiusPx));
      if (!overlap.isEmpty()) covered += overlap.volume();
    }
    if (covered < least) std::tie(least, best) = std::pair(covered, spot);
  }
  return best;
}

// From the middle of where it was to the edge of where it is, unless the two overlap.
void DrawMove(Canvas& canvas, const Eigen::AlignedBox2f& from, const Eigen::AlignedBox2f& to) {
  if (from.isEmpty() || to.isEmpty()) return;
  const Eigen::Vector2f along = to.center() - from.center();
  const float inside = ((to.sizes().array() / 2 + 4) / along.array().abs()).minCoeff();
  const Eigen::Vector2f tip = to.center() - (inside < 0.7F ? inside : 0) * along;
  DrawArrow(canvas, from.center(), tip, 6, kPaper);
  DrawArrow(canvas, from.center(), tip, 2.5F, Mix(KindColour(ChangeKind::kMoved), kInk, 0.3F));
}

}  // namespace

void DrawBadge(Canvas& canvas, const Eigen::Vector2f& centre, float radius, ChangeKind kind,
               std::string_view text) {
  for (const auto& [size, paint] :
       {std::pair(radius + 2, kPaper), std::pair(radius, KindColour(kind))}) {
    FillShape(canvas, Square(centre, 1.4F * size), paint,
              [&, edge = size](const Eigen::Vector2f& at) {
                return ShapeNorm(kind, at - centre) - edge;
              });
  }
  const float size = text.size() < 3 ? 16 : 12;
  DrawText(canvas, centre - Eigen::Vector2f(TextWidth(text, size) / 2, 0), text, size,
           kind == ChangeKind::kRecolored ? kInk : kPaper);
}

void DrawChanges(Canvas& canvas, const std::vector<Change>& changes, const TopView& view,
                 int dot_side_px) {
  const int side_px = std::clamp(dot_side_px, 3, 6);
  std::vector<Eigen::AlignedBox2f> boxes, origins(changes.size());
  for (size_t i = 0; i < changes.size(); ++i) {
    const Change& change = changes[i];
    const Rgb colour = KindColour(change.kind);
    if (change.from_m) {
      origins[i] = DrawPoints(canvas, change.before_points_m, *change.from_m, view, side_px,
                              Mix(colour, kPaper, 0.55F));
    }
    const auto& points_m =
        change.kind == ChangeKind::kRemoved ? change.before_points_m : change.after_points_m;
    boxes.push_back(DrawPoints(canvas, points_m, change.center_m, view, side_px, colour));
  }
  for (size_t i = 0; i < changes.size(); ++i) DrawMove(canvas, origins[i], boxes[i]);

  std::vector<Eigen::AlignedBox2f> taken = boxes;
  taken.insert(taken.end(), origins.begin(), origins.end());
  for (size_t i = 0; i < std::min(changes.size(), kMaxBadges); ++i) {
    if (boxes[i].isEmpty()) continue;
    const Eigen::Vector2f spot = PlaceBadge(boxes[i], view, taken);
    taken.push_back(Square(spot, 1.2F * kBadgeRadiusPx));
    DrawLine(canvas, spot, boxes[i].center(), 1.5F, KindColour(changes[i].kind));
    DrawBadge(canvas, spot, kBadgeRadiusPx, changes[i].kind, std::to_string(changes[i].id));
  }
}

}  // namespace revisit::report
