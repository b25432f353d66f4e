#include "algorithms/simulation/texture.h"

#include <algorithm>
#include <bit>

#include "algorithms/simulation/random.h"

namespace revisit::simulation {
namespace {

// The side is a power of two.
inline float Wrapped(const Image<float>& image, float u, float v) {
  const int last = image.width - 1;
  const int x = static_cast<int>(u), y = static_cast<int>(v);
  const float* const upper = &image(0, y & last);
  const float* const lower = &image(0, (y + 1) & last);
  const auto along = [&](const float* row) {
    return row[x & last] + (u - x) * (row[(x + 1) & last] - row[x & last]);
  };
  const float above = along(upper);
  return above + (v - y) * (along(lower) - above);
}

void AddWindows(Image<float>& wall, Random& random) {
  constexpr int kBay = 64;
  for (int top = 0; top < wall.height; top += kBay) {
    for (int left = 0; left < wall.width; left += kBay) {
      const auto glass = static_cast<float>(random.Uniform(-1.6, -0.6));
      for (int y = top + 20; y < top + 50; ++y) {
        for (int x = left + 18; x < left + 46; ++x) wall(x, y) = glass + 0.3F * wall(x, y);
      }
    }
  }
}

}  // namespace

Texture::Texture(uint64_t seed, bool with_windows) : levels_{{kSideTexels, kSideTexels}} {
  Random random(seed);
  for (int blot = 2; blot <= 64; blot *= 2) {
    Image<float> octave(kSideTexels / blot, kSideTexels / blot);
    for (float& value : octave.pixels) value = static_cast<float>(random.Uniform(-0.7, 0.7));
    for (int y = 0; y < kSideTexels; ++y) {
      for (int x = 0; x < kSideTexels; ++x) {
        levels_[0](x, y) += Wrapped(octave, 1.0F * x / blot, 1.0F * y / blot);
      }
    }
  }
  if (with_windows) AddWindows(levels_[0], random);
  while (levels_.back().width > 1) {
    const Image<float>& fine = levels_.back();
    Image<float> coarse(fine.width / 2, fine.width / 2);
    for (int y = 0; y < coarse.height; ++y) {
      for (int x = 0; x < coarse.width; ++x)
        coarse(x, y) = Wrapped(fine, 2 * x + 0.5F, 2 * y + 0.5F);
    }
    levels_.push_back(std::move(coarse));
  }
}

float Texture::At(float u, float v, float footprint) const {
  // A float's exponent picks the level, and its fraction blends in the next.
  const auto bits = std::bit_cast<uint32_t>(std::clamp(footprint, 1.0F, kSideTexels - 1.0F));
  const uint32_t level = (bits >> 23) - 127;
  const float blend = static_cast<float>(bits & 0x7FFFFF) * 0x1p-23F;
  const auto at_level = [&](uint32_t index) {
    const auto scale = std::bit_cast<float>((127 - index) << 23);
    return Wrapped(levels_[index], (u + kSideTexels) * scale - 0.5F,
                   (v + kSideTexels) * scale - 0.5F);
  };
  const float fine = at_level(level);
  return blend == 0 ? fine : fine + blend * (at_level(level + 1) - fine);
}

}  // namespace revisit::simulation
