#pragma once

#include "client/formats/bags/bag_poses.h"
#include "client/formats/cameras/camera_rig.h"

namespace revisit::formats {

// One sensor of a bag, with the topics that make its scans.
struct BagSensor {
  Sensor sensor;
  const Topic* topic = nullptr;      // Its sweeps, its depth images or its left images.
  const Topic* companion = nullptr;  // Its colour images or its right images, if any.
  const Topic* imu = nullptr;        // Of a stereo camera, if tf links one to it.
  std::optional<CameraRig> rig;
  SensorTrack track;
  std::vector<SensorTrack> other_tracks;  // Less likely ones.
  bool deskews = false;
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;
};

// The sensor whose scans the topic holds. Nothing if the topic holds no scans,
// and a failure if it lacks something, such as its CameraInfo or its poses.
Result<std::optional<BagSensor>> SensorOfTopic(const BagIndex& bag, const Topic& topic,
                                               const ReadOptions& options);

}  // namespace revisit::formats
