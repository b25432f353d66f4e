#pragma once

#include "revisit/v1/job.pb.h"

namespace revisit::proto {

// Whether the job is in a state that it never leaves.
inline bool HasEnded(const v1::Job& job) {
  return job.state() != v1::JOB_STATE_QUEUED && job.state() != v1::JOB_STATE_RUNNING;
}

}  // namespace revisit::proto
