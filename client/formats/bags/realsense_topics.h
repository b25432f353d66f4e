#pragma once

#include <optional>
#include <string>

// The RealSense SDK records ROS 1 bags with no tf and no frames. The topics of each stream lie
// below /device_N/sensor_M/STREAM, which stands in as the stream's frame.
namespace revisit::formats {

// Nothing if the topic belongs to no such stream.
std::optional<std::string> RealsenseFrame(const std::string& topic);

// The frame that a stream's extrinsics, in STREAM/tf/N, refer to.
std::optional<std::string> RealsenseReferenceFrame(const std::string& topic);

// The topic that holds the metres in a unit of this stream's depth.
std::string RealsenseDepthUnitTopic(const std::string& topic);

}  // namespace revisit::formats
