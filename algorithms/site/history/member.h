#pragma once

#include <string>
#include <vector>

#include "algorithms/model/option_spec.h"
#include "algorithms/pipeline/session.h"

namespace revisit::history {

struct Detection {
  std::string detector;
  Settings options;
};

// An aligned session of a site.
struct Member {
  Session* session = nullptr;  // If its scans were dropped: see WithoutScans().
  std::string uid;
  std::string robot;  // May be empty.
  int64_t time_ns = 0;
  std::vector<Detection> detections;  // What compares it with the sessions before it.
  bool scans_dropped = false;
  bool is_survey = false;  // As it was uploaded, whatever stands in for its dropped scans.
};

}  // namespace revisit::history
