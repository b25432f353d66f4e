#pragma once

#include <algorithm>
#include <vector>

namespace revisit {

// The value that has `share` of the others below it, or zero if there are none.
template <typename Number>
Number Quantile(std::vector<Number> values, double share) {
  if (values.empty()) return 0;
  const auto rank = std::min(static_cast<size_t>(share * values.size()), values.size() - 1);
  std::ranges::nth_element(values, values.begin() + rank);
  return values[rank];
}

template <typename Number>
Number Median(std::vector<Number> values) {
  return Quantile(std::move(values), 0.5);
}

// For Gaussian errors, the standard deviation is this many times the median absolute error.
inline constexpr float kSigmaPerMedianError = 1.4826f;

template <typename Number>
constexpr Number Square(Number value) {
  return value * value;
}

}  // namespace revisit
