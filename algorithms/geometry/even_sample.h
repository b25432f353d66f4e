#pragma once

#include <algorithm>
#include <vector>

namespace revisit {

// At most `count` of the values, taken at even steps.
template <typename Values>
std::vector<typename Values::value_type> EvenSample(const Values& values, size_t count) {
  std::vector<typename Values::value_type> sample(std::min(count, values.size()));
  for (size_t i = 0; i < sample.size(); ++i) sample[i] = values[i * values.size() / sample.size()];
  return sample;
}

}  // namespace revisit
