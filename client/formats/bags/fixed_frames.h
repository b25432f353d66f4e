#pragma once

#include "client/formats/bags/bag_index.h"

// SLAM systems publish their clouds in a frame that stands still, under any name.
namespace revisit::formats {

// Whether its name or an odometry topic says so, where tf may show no body in it.
bool IsSaidToBeFixed(const BagIndex& bag, const FrameTree& frames, const std::string& frame);

// The frame of the body that travels through `frame`. Nothing if `frame` is itself on the robot.
std::optional<std::string> BodyThatTravelsIn(const FrameTree& frames, const std::string& frame);

// Points in a fixed frame have lost their sensor. This is the lidar's frame on the body if the bag
// shows one, and else the body's.
std::string ViewpointOn(const BagIndex& bag, const FrameTree& frames, const std::string& body);

}  // namespace revisit::formats
