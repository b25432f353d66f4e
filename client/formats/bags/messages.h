#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <vector>

#include "client/formats/bags/message_reader.h"
#include "client/formats/cameras/calibration.h"
#include "client/formats/points/point_file.h"

// ROS's standard messages. No parser allocates more than its bytes could fill.
namespace revisit::formats {

enum class MessageKind {
  kOther,
  kLidarPackets,  // Only a driver can make points of them.
  kNumber,
  kExtrinsics,  // A transform with no header.
  kPointCloud,
  kLivoxCloud,
  kLaserScan,
  kImage,
  kCompressedImage,
  kCameraInfo,
  kImu,
  kTransforms,
  kOdometry,
  kPose,  // With or without a covariance.
};

MessageKind KindOfChannel(const Channel& channel);

inline bool HoldsSweeps(MessageKind kind) {
  return kind == MessageKind::kPointCloud || kind == MessageKind::kLivoxCloud ||
         kind == MessageKind::kLaserScan;
}

inline bool HoldsImages(MessageKind kind) {
  return kind == MessageKind::kImage || kind == MessageKind::kCompressedImage;
}

// One turn of a lidar.
struct Sweep {
  PointFile file;
  std::vector<double> times;  // Of each point as the driver wrote it, or none. See sweep_times.h.
};

Result<Sweep> ParsePointCloud(MessageReader message);
Result<Sweep> ParseLivoxCloud(MessageReader message);
Result<Sweep> ParseLaserScan(MessageReader message);

// Whether an Image or a CompressedImage holds depth, by its encoding.
bool HoldsDepth(MessageReader message, MessageKind kind);

// Raw pixels lose their padding, and become little-endian or RGB.
Result<EncodedImage> ParseImage(MessageReader message);
Result<EncodedImage> ParseCompressedImage(MessageReader message);

struct CameraInfo {
  Calibration calibration;
  Eigen::Matrix3d R_rectified_raw = Eigen::Matrix3d::Identity();
  double baseline_m = 0;  // Of the right camera of a pair.
};

Result<CameraInfo> ParseCameraInfo(MessageReader message);

Result<ImuReading> ParseImu(MessageReader message);

// Where one frame was in another. A pose message names no child.
struct Link {
  Stamp parent;
  std::string child;
  Eigen::Isometry3d T_parent_child;
};

Result<Eigen::Isometry3d> ParseTransform(MessageReader& message);

// Of a TFMessage, an Odometry or a pose. Links that are no rigid pose are left out, as tf does.
Result<std::vector<Link>> ParseLinks(MessageReader message, MessageKind kind);

}  // namespace revisit::formats
