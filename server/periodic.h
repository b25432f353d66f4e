#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace revisit::server {

// Calls `work` after each period, on a thread of its own, until it is destroyed.
class Periodic {
 public:
  Periodic(std::chrono::milliseconds period, const std::function<void()>& work)
      : thread_([period, work](const std::stop_token& stop) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any never;
          while (!never.wait_for(lock, stop, period, [&] { return stop.stop_requested(); })) work();
        }) {}

 private:
  std::jthread thread_;
};

}  // namespace revisit::server
