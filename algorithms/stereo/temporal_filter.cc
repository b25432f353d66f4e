#include "algorithms/stereo/temporal_filter.h"

#include <algorithm>

#include "algorithms/geometry/statistics.h"

namespace revisit::stereo {
namespace {

constexpr int kConfirmations = 2;  // The paper's alpha.

// The paper's delta. The share allows for the error of poses, which tells most on near surfaces.
float AgreementPx(float disparity_px) { return 0.4f + 0.015f * disparity_px; }

// Takes (x, y, 1, disparity) of one frame to a multiple of the same in the other.
Eigen::Matrix4f DisparityMap(const Eigen::Isometry3d& T_other_own, const IdealCamera& camera,
                             double disparity_at_1m_px) {
  Eigen::Matrix4d project =
      Eigen::Vector4d(camera.focal_px, camera.focal_px, 1, disparity_at_1m_px).asDiagonal();
  project.block<2, 1>(0, 2) = camera.center_px;
  return (project * T_other_own.matrix() * project.inverse()).cast<float>();
}

}  // namespace

float DisparityAt(const Image<float>& disparity_px, const Eigen::Vector2f& pixel) {
  if (!(pixel.x() >= 0 && pixel.y() >= 0 && pixel.x() < disparity_px.width - 1 &&
        pixel.y() < disparity_px.height - 1)) {
    return 0;
  }
  const int x = static_cast<int>(pixel.x());
  const int y = static_cast<int>(pixel.y());
  const Eigen::Array4f around(disparity_px(x, y), disparity_px(x + 1, y), disparity_px(x, y + 1),
                              disparity_px(x + 1, y + 1));
  const float least_px = around.minCoeff();
  if (least_px == 0 || around.maxCoeff() - least_px > 2 * AgreementPx(least_px)) return 0;
  const float u = pixel.x() - x;
  const float v = pixel.y() - y;
  return (around * Eigen::Array4f((1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v)).sum();
}

Image<float> FilterOverTime(std::span<const DisparityFrame> frames, size_t middle,
                            const IdealCamera& camera, double disparity_at_1m_px) {
  const Image<float>& own_px = frames[middle].disparity_px;
  std::vector<std::pair<const Image<float>*, Eigen::Matrix4f>> others;
  for (const DisparityFrame& frame : frames) {
    if (&frame == &frames[middle]) continue;
    others.emplace_back(&frame.disparity_px, DisparityMap(frame.T_session_camera.inverse() *
                                                              frames[middle].T_session_camera,
                                                          camera, disparity_at_1m_px));
  }
  const int needed = std::min<int>(kConfirmations, others.size());

  Image<float> filtered_px(own_px.width, own_px.height);
  for (int y = 0; y < own_px.height; ++y) {
    for (int x = 0; x < own_px.width; ++x) {
      if (own_px(x, y) == 0) continue;
      int confirmed = 0;
      float weight = 1;
      float shift_px = 0;
      for (const auto& [other_px, map] : others) {
        const Eigen::Vector4f there = map * Eigen::Vector4f(x, y, 1, own_px(x, y));
        if (there.z() <= 0) continue;
        const float nearer = 1 / there.z();  // This depth over the other frame's.
        const float seen_px = DisparityAt(*other_px, there.head<2>() * nearer);
        const float error_px = seen_px - there.w() * nearer;
        if (seen_px == 0 || std::abs(error_px) > AgreementPx(seen_px)) continue;
        // A pixel of its disparity is worth 1 / nearer^2 of ours, so a nearer frame weighs more.
        ++confirmed;
        weight += Square(Square(nearer));
        shift_px += Square(nearer) * error_px;
      }
      if (confirmed >= needed) filtered_px(x, y) = std::max(own_px(x, y) + shift_px / weight, 0.0f);
    }
  }
  return filtered_px;
}

}  // namespace revisit::stereo
