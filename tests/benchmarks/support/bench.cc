#include "tests/benchmarks/support/bench.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <ctime>

namespace revisit::bench {

Timing Measure(const std::function<void()>& work, int repeats) {
  Timing least = {INFINITY, INFINITY};
  for (int run = 0; run < repeats; ++run) {
    const auto wall_start = std::chrono::steady_clock::now();
    const std::clock_t cpu_start = std::clock();
    work();
    const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - wall_start;
    least.wall_s = std::min(least.wall_s, wall.count());
    least.cpu_s = std::min(least.cpu_s, 1.0 * (std::clock() - cpu_start) / CLOCKS_PER_SEC);
  }
  return least;
}

void Targets::AtLeast(std::string_view figure, double value, double least) {
  Report(figure, value, "at least", least, value >= least);
}

void Targets::AtMost(std::string_view figure, double value, double most) {
  Report(figure, value, "at most", most, value <= most);
}

void Targets::Report(std::string_view figure, double value, std::string_view bound, double target,
                     bool met) {
  fmt::print("{:<7}{}: {:.3g} ({} {:g})\n", met ? "met" : "MISSED", figure, value, bound, target);
  missed_ |= !met;
}

void Must(const Status& status) {
  if (status.ok()) return;
  fmt::print(stderr, "error: {}\n", status.message());
  std::exit(1);
}

}  // namespace revisit::bench
