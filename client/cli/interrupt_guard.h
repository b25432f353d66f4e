#pragma once

#include <csignal>
#include <functional>
#include <thread>

namespace revisit::cli {

// While it lives, SIGINT, SIGTERM and SIGHUP first run `clean_up` on a thread of its own, and then
// end the process as they would have. Make it before any other thread is started.
class InterruptGuard {
 public:
  explicit InterruptGuard(std::function<void()> clean_up);
  ~InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;

 private:
  sigset_t signals_;
  sigset_t earlier_mask_;
  std::thread watcher_;
};

}  // namespace revisit::cli
