#pragma once

#include <functional>

#include "client/formats/bags/bag_poses.h"

namespace revisit::formats {

// One sensor of a bag, with the topics that make its scans.
struct BagSensor {
  Sensor sensor;
  const Topic* topic = nullptr;      // Its sweeps, its depth images or its left images.
  const Topic* companion = nullptr;  // Its colour images or its right images, if any.
  const Topic* imu = nullptr;        // Of a stereo camera, if tf links one to it.
  SensorTrack track;
  std::vector<std::string> warnings;
};

// The sensor whose scans the topic holds, without its track. Nothing if the topic holds no scans,
// and a failure if it lacks something, such as its CameraInfo.
Result<std::optional<BagSensor>> SensorOfTopic(const BagIndex& bag, const Topic& topic,
                                               const ReadOptions& options);

}  // namespace revisit::formats
