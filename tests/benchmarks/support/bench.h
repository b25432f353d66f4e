#pragma once

#include <functional>
#include <string_view>

#include "algorithms/model/status.h"

// What all benchmarks share. Each is a main() that prints its figures and checks its targets.
namespace revisit::bench {

struct Timing {
  double wall_s = 0;
  double cpu_s = 0;  // Of all threads. Other load on the machine changes it far less.
};

// The least times of `repeats` runs.
Timing Measure(const std::function<void()>& work, int repeats = 1);

// Prints each figure beside its target, and remembers whether any was missed.
class Targets {
 public:
  void AtLeast(std::string_view figure, double value, double least);
  void AtMost(std::string_view figure, double value, double most);

  int exit_status() const { return missed_ ? 1 : 0; }

 private:
  void Report(std::string_view figure, double value, std::string_view bound, double target,
              bool met);

  bool missed_ = false;
};

// A failure ends the benchmark with its message.
void Must(const Status& status);

template <typename T>
T Must(Result<T> result) {
  Must(result.status());
  return *std::move(result);
}

}  // namespace revisit::bench
