#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <span>

#include "algorithms/imaging/image.h"
#include "algorithms/stereo/rectifier.h"

namespace revisit::stereo {

// A keyframe's depth, as disparity: its noise is then the same at any range.
struct DisparityFrame {
  Image<float> disparity_px;  // 0 where there is none.
  Eigen::Isometry3d T_session_camera;
};

// The disparity between pixel centres, or 0 unless the four around it lie on one surface.
float DisparityAt(const Image<float>& disparity_px, const Eigen::Vector2f& pixel);

// Keeps the pixels of frames[middle] that two of the other frames confirm, or all others if there
// are fewer, and averages each with those that do (Lin et al., III-A.2).
Image<float> FilterOverTime(std::span<const DisparityFrame> frames, size_t middle,
                            const IdealCamera& camera, double disparity_at_1m_px);

}  // namespace revisit::stereo
