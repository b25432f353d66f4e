#include "algorithms/layers/views/depth_view.h"

#include <algorithm>
#include <cmath>

namespace revisit {
namespace {

// Readings that differ by less than this share of their depth lie on one surface.
constexpr float kSameSurface = 0.03f;
constexpr int kMaxWindowPx = 12;

// The mean of the nearest surface in a square of pixels, so that no depth is made up at an edge.
float NearestSurface(const Image<float>& depth_m, int left, int top, int side) {
  float nearest_m = INFINITY;
  for (int y = top; y < top + side; ++y) {
    for (int x = left; x < left + side; ++x) {
      nearest_m = std::min(nearest_m, depth_m(x, y) > 0 ? depth_m(x, y) : INFINITY);
    }
  }
  float sum_m = 0;
  int count = 0;
  for (int y = top; y < top + side; ++y) {
    for (int x = left; x < left + side; ++x) {
      const bool near = (depth_m(x, y) > 0) & (depth_m(x, y) < nearest_m * (1 + kSameSurface));
      sum_m += near ? depth_m(x, y) : 0;
      count += near;
    }
  }
  return count > 0 ? sum_m / static_cast<float>(count) : 0;
}

// Whether a reading hangs between a nearer and a farther surface, as those at an edge can.
bool HangsBetween(float before_m, float depth_m, float after_m) {
  const float step_m = kSameSurface * depth_m;
  return std::min(before_m, after_m) < depth_m - step_m &&
         std::max(before_m, after_m) > depth_m + step_m;
}

}  // namespace

DepthView::DepthView(const Sensor& sensor, const Image<float>& depth_m, const Image<Rgb>& colour,
                     int shrink)
    : is_patchy_(sensor.kind == SensorKind::kStereoCamera),
      focal_px_(Eigen::Array2d(sensor.camera->fx_px, sensor.camera->fy_px).cast<float>() / shrink),
      center_px_((Eigen::Array2d(sensor.camera->cx_px, sensor.camera->cy_px).cast<float>() + 0.5f) /
                     shrink -
                 0.5f),
      depth_m_(depth_m.width / shrink, depth_m.height / shrink) {
  for (int y = 0; y < depth_m_.height; ++y) {
    for (int x = 0; x < depth_m_.width; ++x) {
      // The usual factor is spelt out so that its loops unroll.
      depth_m_(x, y) = shrink == 2 ? NearestSurface(depth_m, 2 * x, 2 * y, 2)
                                   : NearestSurface(depth_m, shrink * x, shrink * y, shrink);
    }
  }
  if (colour.pixels.empty()) return;
  colour_ = Image<Rgb>(depth_m_.width, depth_m_.height);
  const Eigen::Array2f scale(static_cast<float>(shrink * colour.width) / depth_m.width,
                             static_cast<float>(shrink * colour.height) / depth_m.height);
  for (int y = 0; y < colour_.height; ++y) {
    for (int x = 0; x < colour_.width; ++x) {
      colour_(x, y) = colour(static_cast<int>((x + 0.5f) * scale.x()),
                             static_cast<int>((y + 0.5f) * scale.y()));
    }
  }
}

void DepthView::GetPoints(PointCloud& cloud) const {
  cloud.points_m.clear();
  cloud.colours.clear();
  cloud.points_m.reserve(depth_m_.pixels.size());
  cloud.colours.reserve(colour_.pixels.size());
  const Eigen::Array2f per_px = focal_px_.inverse();
  for (int y = 1; y + 1 < depth_m_.height; ++y) {
    for (int x = 1; x + 1 < depth_m_.width; ++x) {
      const float z_m = depth_m_(x, y);
      if (z_m == 0 || HangsBetween(depth_m_(x - 1, y), z_m, depth_m_(x + 1, y)) ||
          HangsBetween(depth_m_(x, y - 1), z_m, depth_m_(x, y + 1))) {
        continue;
      }
      cloud.points_m.emplace_back((x - center_px_.x()) * per_px.x() * z_m,
                                  (y - center_px_.y()) * per_px.y() * z_m, z_m);
      if (!colour_.pixels.empty()) cloud.colours.push_back(colour_(x, y));
    }
  }
}

RayOutcome DepthView::Judge(const Eigen::Vector3f& point_m, float margin_m) const {
  const float z_m = point_m.z();
  if (z_m <= margin_m) return RayOutcome::kUnknown;
  const float u = point_m.x() / z_m * focal_px_.x() + center_px_.x() + 0.5f;
  const float v = point_m.y() / z_m * focal_px_.y() + center_px_.y() + 0.5f;
  if (!(u >= 0 && v >= 0 && u < depth_m_.width && v < depth_m_.height)) return RayOutcome::kUnknown;
  const int column = static_cast<int>(u);
  const int row = static_cast<int>(v);
  if (depth_m_(column, row) < z_m - margin_m) return RayOutcome::kUnknown;
  if (depth_m_(column, row) <= z_m + margin_m) return RayOutcome::kEnded;

  // A square a little inside the ball's outline.
  const int reach =
      std::clamp<int>(std::lround(0.7f * margin_m / z_m * focal_px_.x()), 1, kMaxWindowPx);
  if (!depth_m_.Contains(column - reach, row - reach) ||
      !depth_m_.Contains(column + reach, row + reach)) {
    return RayOutcome::kUnknown;
  }
  Eigen::Array4i holes = Eigen::Array4i::Zero();  // On each side of the middle.
  for (int y = row - reach; y <= row + reach; ++y) {
    for (int x = column - reach; x <= column + reach; ++x) {
      if (depth_m_(x, y) > z_m + margin_m) continue;
      if (depth_m_(x, y) > 0 || !is_patchy_) return RayOutcome::kUnknown;
      holes += Eigen::Array4i(x < column, column < x, y < row, row < y);
    }
  }
  return 2 * holes.maxCoeff() <= (2 * reach + 1) * reach ? RayOutcome::kPassed
                                                         : RayOutcome::kUnknown;
}

bool DepthView::MaySee(const Eigen::Vector3f& center_m, float radius_m) const {
  // The sides of the field of view, as slopes over z.
  const Eigen::Array2f low = (-1 - center_px_) / focal_px_;
  const Eigen::Array2f high =
      (Eigen::Array2f(depth_m_.width, depth_m_.height) - center_px_) / focal_px_;
  const Eigen::Array2f xy_m = center_m.head<2>();
  return center_m.z() > -radius_m &&
         (xy_m - low * center_m.z() > -radius_m * (1 + low.square()).sqrt()).all() &&
         (high * center_m.z() - xy_m > -radius_m * (1 + high.square()).sqrt()).all();
}

Eigen::AlignedBox3f DepthView::BoundsOfRays() const {
  const float farthest_m =
      Eigen::ArrayXf::Map(depth_m_.pixels.data(), std::ssize(depth_m_.pixels)).maxCoeff();
  Eigen::AlignedBox3f bounds(Eigen::Vector3f::Zero());
  for (const Eigen::Array2f& corner_px :
       {Eigen::Array2f(-1, -1), Eigen::Array2f(depth_m_.width, depth_m_.height)}) {
    bounds.extend(farthest_m * ((corner_px - center_px_) / focal_px_).matrix().homogeneous());
  }
  return bounds;
}

std::unique_ptr<ScanView> DepthView::WithoutPoints() const {
  auto copy = std::make_unique<DepthView>(*this);
  copy->colour_ = {};
  return copy;
}

size_t DepthView::bytes() const {
  return depth_m_.pixels.size() * sizeof(float) + colour_.pixels.size() * sizeof(Rgb);
}

}  // namespace revisit
