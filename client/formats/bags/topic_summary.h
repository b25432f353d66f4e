#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/status.h"

namespace revisit::formats {

class BagIndex;

// What one topic of a bag holds.
struct TopicSummary {
  std::string name;
  std::string type;
  size_t messages = 0;
  std::string frame;  // Empty unless its messages are of a kind that is read.

  std::optional<size_t> points;  // The finite ones of all its clouds.
  Eigen::AlignedBox3d bounds_m;  // Of those, in its frame.

  struct Imu {
    double rate_hz = 0;
    Eigen::Vector3d mean_acceleration_m_s2 = Eigen::Vector3d::Zero();
    double fastest_turn_rad_s = 0;
  };
  std::optional<Imu> imu;
};

// Reads every cloud and IMU message. A topic with one that is damaged gets a warning.
std::vector<TopicSummary> SummariseTopics(const BagIndex& bag, std::vector<std::string>& warnings);

}  // namespace revisit::formats
