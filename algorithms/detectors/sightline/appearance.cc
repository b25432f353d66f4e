#include "algorithms/detectors/sightline/appearance.h"

#include "algorithms/geometry/statistics.h"

namespace revisit::sightline {
namespace {

constexpr size_t kSampleSize = 250;
constexpr float kSupportCells = 3.5f;  // Growth stops short of the support by less than this.

// The level of the other session's surface just under the object's lowest points.
std::optional<float> SupportLevelM(const Side& other, const std::vector<Eigen::Vector3f>& points_m,
                                   float bottom_m) {
  const Scale& scale = other.scale;
  std::vector<float> levels_m;
  for (const Eigen::Vector3f& point_m : points_m) {
    if (scale.up.dot(point_m) > bottom_m + scale.cell_m) continue;
    other.index.ForEachWithin(point_m, kSupportCells * scale.cell_m, [&](uint32_t surfel, float) {
      const float level_m = scale.up.dot(other.PointM(surfel));
      if (level_m < bottom_m + scale.cell_m / 2) levels_m.push_back(level_m);
    });
  }
  if (levels_m.size() < 10 || Quantile(levels_m, 0.75) - Quantile(levels_m, 0.25) > scale.cell_m) {
    return std::nullopt;
  }
  // A shelf that was seen only from below gives its underside.
  const float level_m = Median(std::move(levels_m));
  const auto above = [&](const Eigen::Isometry3d& pose) {
    return scale.up.dot((pose.translation() - other.surface.origin_m).cast<float>()) > level_m;
  };
  const bool seen_from_above =
      !other.has_rays || std::ranges::any_of(other.session.alignment->T_site_sensor, above);
  return seen_from_above ? std::optional(level_m) : std::nullopt;
}

}  // namespace

std::optional<Eigen::Vector2f> ChromaOfSurfels(const Side& side, const Indices& surfels) {
  if (!side.surface.has_colour) return std::nullopt;
  // At an object's outline the background shows through, and its scans disagree.
  std::vector<uint8_t> spreads;
  for (const uint32_t surfel : surfels)
    spreads.push_back(side.surface.surfels[surfel].colour_spread);
  const uint8_t widest = Median(std::move(spreads));
  std::vector<float> reds;
  std::vector<float> blues;
  for (const uint32_t surfel : surfels) {
    if (side.surface.surfels[surfel].colour_spread > widest) continue;
    const Eigen::Vector2f chroma = ChromaOf(side.surface.surfels[surfel].colour);
    reds.push_back(chroma.x());
    blues.push_back(chroma.y());
  }
  return Eigen::Vector2f(Median(std::move(reds)), Median(std::move(blues)));
}

Appearance AppearanceOf(const Side& own, const Side& other, const Indices& surfels) {
  const Eigen::Vector3f& up = own.scale.up;
  // Cells at the fringe of a noisy surface have few returns, and would blur the shape.
  std::vector<uint16_t> returns;
  for (const uint32_t surfel : surfels) returns.push_back(own.surface.surfels[surfel].returns);
  const int fewest = Median(std::move(returns)) / 3;
  Indices solid = surfels;
  std::erase_if(solid,
                [&](uint32_t surfel) { return own.surface.surfels[surfel].returns < fewest; });

  const std::vector<Eigen::Vector3f> points_m = Select(own.surface.points_m, solid);
  const Eigen::Vector3f middle_m = MeanOf(points_m);
  std::vector<float> levels_m;
  float radius_m = 0;
  for (const Eigen::Vector3f& point_m : points_m) {
    levels_m.push_back(up.dot(point_m));
    radius_m = std::max(radius_m, up.cross(point_m - middle_m).norm());
  }
  return {.sample_m = EvenSample(points_m, kSampleSize),
          .target = FitTarget(points_m, own.scale.cell_m, up),
          .middle_m = middle_m,
          .outline = {Quantile(levels_m, 0.98), 2 * radius_m},
          .support_m = SupportLevelM(other, points_m, Quantile(levels_m, 0.02)),

          .sigma_m = own.QueriesAt({solid[solid.size() / 2]}).front().sigma_m,
          .chroma = ChromaOfSurfels(own, solid)};
}

}  // namespace revisit::sightline
