#include "proto/geometry.h"

#include "algorithms/model/pose.h"

namespace revisit::proto {

v1::Vector3 ToProto(const Eigen::Vector3d& vector) {
  v1::Vector3 message;
  message.set_x(vector.x());
  message.set_y(vector.y());
  message.set_z(vector.z());
  return message;
}

Eigen::Vector3d FromProto(const v1::Vector3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}

v1::Box ToProto(const Eigen::AlignedBox3d& box) {
  v1::Box message;
  *message.mutable_min_m() = ToProto(box.min());
  *message.mutable_max_m() = ToProto(box.max());
  return message;
}

Result<Eigen::AlignedBox3d> FromProto(const v1::Box& box) {
  Eigen::AlignedBox3d model(FromProto(box.min_m()), FromProto(box.max_m()));
  if (box.has_min_m() && box.has_max_m() && (model.min().array() <= model.max().array()).all())
    return model;
  return InvalidArgument(
      "max_m: a box needs two corners, and this one not below the other on any axis");
}

v1::Pose ToProto(const Eigen::Isometry3d& pose) {
  const Eigen::Quaterniond rotation(pose.linear());
  v1::Pose message;
  *message.mutable_position_m() = ToProto(Eigen::Vector3d(pose.translation()));
  message.mutable_rotation()->set_x(rotation.x());
  message.mutable_rotation()->set_y(rotation.y());
  message.mutable_rotation()->set_z(rotation.z());
  message.mutable_rotation()->set_w(rotation.w());
  return message;
}

Result<Eigen::Isometry3d> FromProto(const v1::Pose& pose) {
  if (!pose.has_rotation()) return InvalidArgument("rotation: a pose needs one");
  const v1::Quaternion& q = pose.rotation();
  return RigidPose(FromProto(pose.position_m()), Eigen::Quaterniond(q.w(), q.x(), q.y(), q.z()));
}

}  // namespace revisit::proto
