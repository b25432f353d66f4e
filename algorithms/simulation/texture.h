#pragma once

#include <cstdint>
#include <vector>

#include "algorithms/imaging/image.h"

namespace revisit::simulation {

// A square of brightness about 0 that repeats, with detail at every scale.
class Texture {
 public:
  static constexpr int kSideTexels = 512;

  Texture(uint64_t seed, bool with_windows);

  // The mean over about `footprint` texels, so that far surfaces do not shimmer. The position is
  // in texels, and is not negative.
  float At(float u, float v, float footprint) const;

 private:
  std::vector<Image<float>> levels_;  // Each half as wide as the one before.
};

}  // namespace revisit::simulation
