#pragma once

#include <functional>

#include "client/formats/bags/bag_index.h"
#include "client/formats/read_options.h"

namespace revisit::formats {

// Where the sensor of one topic was.
struct SensorTrack {
  using PoseAt = std::function<std::optional<Eigen::Isometry3d>(int64_t time_ns)>;

  PoseAt pose_at;  // The sensor's pose in the world, or nothing if that is not known at the time.
  std::string source;           // Where the poses come from, in plain words.
  bool in_world_frame = false;  // The topic's points are in a fixed frame already.
  bool is_estimated = false;    // There are no poses: the server works them out from the images.
  std::vector<std::string> warnings;
  PoseAt fixed_frame_at;  // That frame's pose in the world, unless it is the world's.
};

// The poses that the options name, or else those of tf and of each pose topic that cover most of
// the topic's messages. There is at least one, and the likeliest is first. The index must outlive
// them.
Result<std::vector<SensorTrack>> FindTracks(const BagIndex& bag, const Topic& topic,
                                            const ReadOptions& options);

}  // namespace revisit::formats
