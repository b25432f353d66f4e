#pragma once

#include <Eigen/Geometry>

#include "algorithms/model/status.h"
#include "revisit/v1/geometry.pb.h"

// Conversions between the API's messages and the model. A failure's message starts with the path
// of the field that is at fault.
namespace revisit::proto {

v1::Vector3 ToProto(const Eigen::Vector3d& vector);
Eigen::Vector3d FromProto(const v1::Vector3& vector);

v1::Box ToProto(const Eigen::AlignedBox3d& box);
Result<Eigen::AlignedBox3d> FromProto(const v1::Box& box);

v1::Pose ToProto(const Eigen::Isometry3d& pose);
Result<Eigen::Isometry3d> FromProto(const v1::Pose& pose);

}  // namespace revisit::proto
