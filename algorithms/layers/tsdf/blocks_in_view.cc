#include "algorithms/layers/tsdf/blocks_in_view.h"

#include <bit>
#include <numbers>

#include "algorithms/geometry/block_grid.h"
#include "algorithms/geometry/statistics.h"

namespace revisit::tsdf {
namespace {

// The least and the greatest of some readings. A missing one counts as 0.
struct RangeSpan {
  float nearest_m = INFINITY;
  float farthest_m = 0;

  void Extend(const RangeSpan& other) {
    nearest_m = std::min(nearest_m, other.nearest_m);
    farthest_m = std::max(farthest_m, other.farthest_m);
  }
};

class RangePyramid {
 public:
  explicit RangePyramid(const Image<float>& range_m) : size_(range_m.width, range_m.height) {
    levels_.push_back(Patches(range_m));
    while (levels_.back().pixels.size() > 1) levels_.push_back(Halved(levels_.back()));
  }

  const RangeSpan& whole() const { return levels_.back().pixels.front(); }

  // Covers at least the pixels from `low` to `high`. Those outside the image are missing.
  RangeSpan Over(const Eigen::Array2f& low_px, const Eigen::Array2f& high_px) const {
    if ((high_px < 0).any() || (low_px >= size_).any()) return {0, 0};
    RangeSpan span;
    if ((low_px < 0).any() || (high_px >= size_).any()) span.nearest_m = 0;
    Eigen::Array2i low = low_px.max(0).cast<int>() / kPatchPx;
    Eigen::Array2i high = high_px.min(size_ - 1).cast<int>() / kPatchPx;
    size_t level = 0;
    for (; (high - low + 1).prod() > 36; ++level) {
      low /= 2;
      high /= 2;
    }
    for (int y = low.y(); y <= high.y(); ++y) {
      for (int x = low.x(); x <= high.x(); ++x) span.Extend(levels_[level](x, y));
    }
    return span;
  }

 private:
  static constexpr int kPatchPx = 8;

  static Image<RangeSpan> Patches(const Image<float>& range_m) {
    Image<RangeSpan> patches((range_m.width + kPatchPx - 1) / kPatchPx,
                             (range_m.height + kPatchPx - 1) / kPatchPx);
    const auto row = [&](int y) { return Eigen::ArrayXf::Map(&range_m(0, y), range_m.width); };
    for (int y = 0; y < patches.height; ++y) {
      Eigen::ArrayXf nearest_m = row(y * kPatchPx);
      Eigen::ArrayXf farthest_m = nearest_m;
      for (int i = y * kPatchPx + 1; i < std::min((y + 1) * kPatchPx, range_m.height); ++i) {
        nearest_m = nearest_m.min(row(i));
        farthest_m = farthest_m.max(row(i));
      }
      for (int x = 0; x < range_m.width; ++x) {
        patches(x / kPatchPx, y).Extend({nearest_m[x], farthest_m[x]});
      }
    }
    return patches;
  }

  static Image<RangeSpan> Halved(const Image<RangeSpan>& fine) {
    Image<RangeSpan> coarse((fine.width + 1) / 2, (fine.height + 1) / 2);
    for (int y = 0; y < fine.height; ++y) {
      for (int x = 0; x < fine.width; ++x) coarse(x / 2, y / 2).Extend(fine(x, y));
    }
    return coarse;
  }

  Eigen::Array2f size_;
  std::vector<Image<RangeSpan>> levels_;
};

RangeSpan BehindBallInCamera(const RangeImage& image, const RangePyramid& pyramid,
                             const Eigen::Vector3f& center_m, float radius_m) {
  const float near_m = std::max(center_m.z() - radius_m, 1e-4f);
  const float far_m = center_m.z() + radius_m;
  const Eigen::Array2f low_m = center_m.head<2>().array() - radius_m;
  const Eigen::Array2f high_m = center_m.head<2>().array() + radius_m;
  return pyramid.Over(image.scale_px * (low_m / near_m).min(low_m / far_m) + image.offset_px,
                      image.scale_px * (high_m / near_m).max(high_m / far_m) + image.offset_px);
}

RangeSpan BehindBallInSphere(const RangeImage& image, const RangePyramid& pyramid,
                             const Eigen::Vector3f& center_m, float radius_m) {
  if (center_m.norm() <= radius_m) return {0, pyramid.whole().farthest_m};
  const auto half_angle_rad = [&](float distance_m2) {
    return radius_m / std::sqrt(std::max(distance_m2 - Square(radius_m), 1e-12f));
  };
  const Eigen::Array2f half(
      half_angle_rad(center_m.head<2>().squaredNorm()) / (2 * std::numbers::pi_v<float>),
      half_angle_rad(center_m.squaredNorm()));
  const Eigen::Array2f low_px = image.PixelOf(center_m) - image.scale_px * half - 1;
  const Eigen::Array2f high_px = image.PixelOf(center_m) + image.scale_px * half + 1;
  const Eigen::Array2f turn_px(image.range_m.width, 0);
  RangeSpan span = pyramid.Over(low_px, high_px);
  if (low_px.x() < 0) span.Extend(pyramid.Over(low_px + turn_px, high_px + turn_px));
  if (high_px.x() >= turn_px.x()) span.Extend(pyramid.Over(low_px - turn_px, high_px - turn_px));
  return span;
}

struct Descent {
  const RangeImage& image;
  const RangePyramid pyramid;
  const Eigen::Isometry3f& T_sensor_volume;
  float voxel_m;
  float truncation_m;
  BlocksInView found;

  // Looks at the cube of `side` blocks from `low` up.
  void Enter(const Eigen::Vector3i& low, int side) {
    const float side_m = kBlockSide * side * voxel_m;
    const Eigen::Vector3f center_m =
        T_sensor_volume * (low.array().cast<float>() * kBlockSide * voxel_m + side_m / 2).matrix();
    const float radius_m = std::numbers::sqrt3_v<float> / 2 * (side_m - 0.99f * voxel_m);
    const float near_m = image.RangeOf(center_m) - radius_m;
    const float far_m = near_m + 2 * radius_m;
    if (far_m <= 0 || near_m > image.farthest_m) return;
    const RangeSpan behind = (image.spherical ? BehindBallInSphere : BehindBallInCamera)(
        image, pyramid, center_m, radius_m);
    if (behind.farthest_m == 0 || near_m > behind.farthest_m + truncation_m) return;

    if (near_m > 0 && far_m < std::min(behind.nearest_m - truncation_m, image.farthest_m)) {
      ForEachCell(low, low.array() + side - 1,
                  [&](const auto& block) { found.free.push_back(block); });
    } else if (side == 1) {
      found.mixed.push_back(low);
    } else {
      ForEachCell({0, 0, 0}, {1, 1, 1},
                  [&](const Eigen::Vector3i& half) { Enter(low + half * (side / 2), side / 2); });
    }
  }
};

}  // namespace

BlocksInView FindBlocksInView(const RangeImage& image, const Eigen::Isometry3f& T_sensor_volume,
                              float voxel_m, float truncation_m) {
  Descent descent{image, RangePyramid(image.range_m), T_sensor_volume, voxel_m, truncation_m};
  float reach_m = std::min(descent.pyramid.whole().farthest_m + truncation_m, image.farthest_m);
  if (!image.spherical) {  // A camera's corner rays are longer than their depth.
    const Eigen::Array2f size_px(image.range_m.width, image.range_m.height);
    const Eigen::Array2f slope = image.offset_px.max(size_px - image.offset_px) / image.scale_px;
    reach_m *= std::sqrt(1 + slope.square().sum());
  }
  const float blocks_per_m = 1 / (kBlockSide * voxel_m);
  const int half = std::bit_ceil(static_cast<unsigned>(std::min(reach_m * blocks_per_m, 1e4f)) + 2);
  const Eigen::Vector3i own = VoxelOf(T_sensor_volume.inverse().translation(), blocks_per_m);
  descent.Enter(own.array() - half, 2 * half);
  return std::move(descent.found);
}

}  // namespace revisit::tsdf
