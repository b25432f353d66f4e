#pragma once

#include <functional>

#include "client/formats/bags/bag_index.h"
#include "client/formats/read_options.h"

namespace revisit::formats {

// Where the sensor of one topic was.
struct SensorTrack {
  // The sensor's pose in the world, or nothing if that is not known at the time.
  std::function<std::optional<Eigen::Isometry3d>(int64_t time_ns)> pose_at;
  std::string source;           // Where the poses come from, in plain words.
  bool in_world_frame = false;  // The topic's points are in the world's frame already.
  bool is_estimated = false;    // There are no poses: the server works them out from the images.
  std::vector<std::string> warnings;
};

// Takes the poses that the options name, or else the first of tf, odometry and pose topics that
// covers most of the topic's messages. The index must outlive the track.
Result<SensorTrack> FindTrack(const BagIndex& bag, const Topic& topic, const ReadOptions& options);

}  // namespace revisit::formats
