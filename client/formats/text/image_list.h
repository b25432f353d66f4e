#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "algorithms/model/status.h"

namespace revisit::formats {

// One frame at 30 Hz: a Kinect's two cameras are not triggered together.
inline constexpr int64_t kMostColourLagNs = 34'000'000;

struct ListedImage {
  int64_t time_ns = 0;
  std::string name;
};

// Rows of "time name", sorted by time. A name may hold spaces, and Windows' backslashes.
Result<std::vector<ListedImage>> ParseImageList(std::string bytes);

// Null if none is within `most_lag_ns` of the time.
const ListedImage* NearestImage(const std::vector<ListedImage>& images, int64_t time_ns,
                                int64_t most_lag_ns);

}  // namespace revisit::formats
