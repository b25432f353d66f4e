#include "server/process.h"

#include <malloc.h>

#include <algorithm>
#include <thread>

namespace revisit::server {

int ExitStatusOf(const Status& failure) {
  const bool is_bad_input = failure.code() == StatusCode::kInvalidArgument ||
                            failure.code() == StatusCode::kFailedPrecondition;
  return is_bad_input ? kBadUsage : 1;
}

sigset_t BlockStopSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  return signals;
}

// Scans and grids are buffers of megabytes that come and go. By default malloc gives each back to
// the kernel, and the page faults for the next one cost more than the work that is done in it.
void KeepFreedMemory() {
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TOP_PAD, 64 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  // With few arenas, what one thread has freed serves the next.
  mallopt(M_ARENA_MAX, static_cast<int>(std::max(1U, std::thread::hardware_concurrency() / 2)));
}

}  // namespace revisit::server
