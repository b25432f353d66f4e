#pragma once

#include <mutex>
#include <string>
#include <string_view>

namespace revisit::cli {

// One line on stderr that is redrawn in place, and erased with this object. It shows nothing
// unless stderr is a terminal. Safe to call from many threads.
class ProgressBar {
 public:
  ProgressBar();
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  // `fraction` is from 0 to 1.
  void Show(std::string_view label, double fraction);

 private:
  const bool on_terminal_;
  std::mutex mutex_;
  std::string shown_;
};

}  // namespace revisit::cli
