#pragma once

#include <cstddef>
#include <vector>

namespace revisit {

// Pixels row by row, from the top left.
template <typename Pixel>
struct Image {
  int width = 0;
  int height = 0;
  std::vector<Pixel> pixels;

  Image() = default;
  Image(int width_px, int height_px, Pixel fill = {})
      : width(width_px), height(height_px), pixels(static_cast<size_t>(width) * height, fill) {}

  bool Contains(int x, int y) const { return x >= 0 && y >= 0 && x < width && y < height; }
  Pixel& operator()(int x, int y) { return pixels[static_cast<size_t>(y) * width + x]; }
  const Pixel& operator()(int x, int y) const { return pixels[static_cast<size_t>(y) * width + x]; }
};

}  // namespace revisit
