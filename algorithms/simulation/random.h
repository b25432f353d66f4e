#pragma once

#include <cstdint>
#include <iterator>

namespace revisit::simulation {

// SplitMix64. The standard library's distributions differ between vendors; these do not.
class Random {
 public:
  // Each `stream` of a seed is a sequence of its own.
  explicit Random(uint64_t seed, uint64_t stream = 0) : state_(Mix(Mix(seed + kStep) + stream)) {}

  static uint64_t Mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
  }

  uint64_t Bits() { return Mix(state_ += kStep); }

  double Uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(Bits() >> 11) * 0x1p-53;
  }

  // The sum of four uniform values: close to normal, with tails that end at 3.5 sigma.
  double Normal(double sigma) {
    const uint64_t bits = Bits();
    const auto sum = (bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48);
    return sigma * (static_cast<double>(sum) / 0xFFFF - 2) * 1.7320508075688772;
  }

  template <typename Range>
  const auto& Pick(const Range& choices) {
    return choices[Bits() % std::size(choices)];
  }

 private:
  static constexpr uint64_t kStep = 0x9E3779B97F4A7C15;
  uint64_t state_;
};

}  // namespace revisit::simulation
