#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/imaging/image.h"

namespace revisit::stereo {

// An image made ready for tracking. Copies share their pixels.
class Pyramid {
 public:
  explicit Pyramid(const Image<uint8_t>& image);

  // Finds these pixels in another image by Lucas and Kanade's method, starting from a guess for
  // each. Nothing for one that does not lead back to where it came from.
  std::vector<std::optional<Eigen::Vector2f>> Follow(
      std::span<const Eigen::Vector2f> pixels, const Pyramid& into,
      std::span<const Eigen::Vector2f> guesses) const;

  // Corners that keep their distance from each other and from `taken`, to make up `total`.
  std::vector<Eigen::Vector2f> FindCorners(std::span<const Eigen::Vector2f> taken, int total) const;

 private:
  struct Levels;
  std::shared_ptr<const Levels> levels_;
};

}  // namespace revisit::stereo
