#pragma once

#include <Eigen/Geometry>

#include "algorithms/model/status.h"

namespace revisit {

// The rigid transform that `matrix` stands for. Rounding in its rotation is removed; a matrix that
// scales, shears, mirrors or is not finite is refused.
Result<Eigen::Isometry3d> RigidPose(const Eigen::Matrix4d& matrix);

// Likewise from a position and a quaternion, whose length must be close to 1.
Result<Eigen::Isometry3d> RigidPose(const Eigen::Vector3d& position_m,
                                    const Eigen::Quaterniond& rotation);

}  // namespace revisit
