#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/model/status.h"

namespace revisit::server {

// Far above real use. They are there so that one faulty robot or job cannot stop the others.
// docs/limits.md says what each counts.
struct Limits {
  int64_t scan_bytes = int64_t{1} << 30;
  int64_t image_pixels = int64_t{1} << 26;
  int64_t session_scans = 1'000'000;
  int64_t session_idle_seconds = 7 * 24 * 3600;

  int64_t open_calls = 2048;
  int64_t upload_memory_bytes = int64_t{4} << 30;

  int64_t robot_open_sessions = 256;
  int64_t robot_stored_bytes = int64_t{4} << 40;
  int64_t robot_buffered_bytes = int64_t{2} << 30;
  int64_t token_calls_per_second = 1000;
  int64_t token_open_calls = 128;

  int64_t site_queued_jobs = 1000;
  int64_t job_voxels = 500'000'000;
  int64_t job_seconds = 6 * 3600;
  int64_t worker_silent_seconds = 30;

  // Sets one from text such as "job_seconds=600".
  Status Set(std::string_view assignment);

  // The failure for what went past one of the fields above. It names the limit and its value.
  Status Refuse(int64_t Limits::*limit, std::string_view what,
                StatusCode code = StatusCode::kResourceExhausted) const;
};

std::vector<std::string> LimitNames();

}  // namespace revisit::server
