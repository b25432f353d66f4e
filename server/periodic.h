#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace revisit::server {

// Calls `work` after each period, on a thread of its own, until it is destroyed. Long work can take
// a token that tells it to stop.
class Periodic {
 public:
  Periodic(std::chrono::milliseconds period, const std::function<void()>& work)
      : Periodic(period, [work](const std::stop_token&) { work(); }) {}

  Periodic(std::chrono::milliseconds period,
           const std::function<void(const std::stop_token&)>& work)
      : thread_([period, work](const std::stop_token& stop) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any never;
          while (!never.wait_for(lock, stop, period, [&] { return stop.stop_requested(); }))
            work(stop);
        }) {}

  void AskToStop() { thread_.request_stop(); }

 private:
  std::jthread thread_;
};

}  // namespace revisit::server
