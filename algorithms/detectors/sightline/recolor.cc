#include "algorithms/detectors/sightline/recolor.h"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/statistics.h"

namespace revisit::sightline {
namespace {

constexpr float kPatchCells = 2;
constexpr int kSpillPatches = 2;
// A colour camera that is not registered to its depth camera is off by up to this angle.
constexpr float kRegistrationRad = 0.05f;
// In a strip of an image that is narrower than this, compression mixes in the colours beside it.
constexpr float kClearColourRad = 0.04f;
constexpr float kLeastChromaChange = 0.06f;
constexpr float kPatchesForEvenOdds = 10;

// Clipped and very dark readings say little about a surface's colour.
bool IsWellExposed(const Rgb& colour) {
  const uint8_t brightest = std::ranges::max(colour);
  return brightest >= 35 && brightest <= 250;
}

struct Patch {
  float weight = 0;
  Eigen::Vector2f chroma = Eigen::Vector2f::Zero();
  float range_m = 0;
  float spread = 0;  // How much the scans of its own session disagreed.
};

VoxelGrid<Patch> SharedPatches(const Side& side, const Evidence& evidence) {
  VoxelGrid<Patch> patches(kPatchCells * side.scale.cell_m);
  for (uint32_t i = 0; i < evidence.fates.size(); ++i) {
    const Surfel& surfel = side.surface.surfels[i];
    if (evidence.fates[i] != Fate::kShared || !IsWellExposed(surfel.colour)) continue;
    // From so far, a reading may belong to another surface than the patch that it falls in.
    if (side.surface.noise.SigmaM(surfel.nearest_range_m) > 0.75f * patches.voxel_m()) continue;
    Patch& patch = patches[patches.VoxelAt(side.PointM(i))];
    const float share = surfel.returns / (patch.weight += surfel.returns);
    patch.chroma += share * (ChromaOf(surfel.colour) - patch.chroma);
    patch.range_m += share * (surfel.nearest_range_m - patch.range_m);
    patch.spread += share * (surfel.colour_spread / 255.0f - patch.spread);
  }
  return patches;
}

// Where a thing came or went. Its foot, its shadow and its colour spill onto the surface around.
VoxelGrid<uint8_t> DisturbedPatches(const Side& before, const Evidence& of_before,
                                    const Side& after, const Evidence& of_after) {
  VoxelGrid<uint8_t> patches(kPatchCells * before.scale.cell_m);
  for (const auto& [side, evidence] :
       {std::pair(&before, &of_before), std::pair(&after, &of_after)}) {
    for (const uint32_t surfel : evidence->examined) {
      if (evidence->fates[surfel] == Fate::kContradicted)
        patches[patches.VoxelAt(side->PointM(surfel))];
    }
  }
  return patches;
}

bool Differ(const Patch& a, const Patch& b) {
  return (a.chroma - b.chroma).norm() > kLeastChromaChange + 1.5f * (a.spread + b.spread);
}

// Whether one linear map of chroma explains most of what differs, and that is of several colours.
// New paint turns one colour into another, and leaves like colours elsewhere as they were.
bool HasShiftedEverywhere(const VoxelGrid<Patch>& then, const VoxelGrid<Patch>& now) {
  constexpr float kLeastShiftedShare = 0.05f;
  std::vector<std::pair<const Patch*, const Patch*>> pairs;
  Eigen::Matrix3d normal = 1e-6 * Eigen::Matrix3d::Identity();
  Eigen::Matrix<double, 3, 2> right = Eigen::Matrix<double, 3, 2>::Zero();
  for (size_t i = 0; i < now.size(); ++i) {
    const Patch* earlier = then.Find(now.voxels()[i]);
    if (earlier == nullptr) continue;
    pairs.emplace_back(earlier, &now.values()[i]);
    const Eigen::Vector3d from = earlier->chroma.cast<double>().homogeneous();
    normal += from * from.transpose();
    right += from * now.values()[i].chroma.cast<double>().transpose();
  }
  const Eigen::Matrix<float, 2, 3> shift = (normal.inverse() * right).transpose().cast<float>();
  float differing = 0;
  float still_differing = 0;
  Moments explained;
  for (const auto& [earlier, later] : pairs) {
    Patch shifted = *earlier;
    shifted.chroma = shift * earlier->chroma.homogeneous();
    differing += Differ(*earlier, *later);
    still_differing += Differ(shifted, *later);
    const Eigen::Vector2f change = later->chroma - earlier->chroma;
    if (Differ(*earlier, *later)) explained.Add({change.x(), change.y(), 0}, 1);
  }
  return differing > kLeastShiftedShare * pairs.size() && still_differing < differing / 3 &&
         explained.Covariance().trace() > Square(0.7f * kLeastChromaChange);
}

// Whether the other session has this patch's colour nowhere near it.
bool IsUnexplained(const Patch& patch, const Eigen::Vector3i& voxel,
                   const VoxelGrid<Patch>& others) {
  bool explained = false;
  const int reach =
      std::max<int>(kSpillPatches, std::ceil(kRegistrationRad * patch.range_m / others.voxel_m()));
  others.ForEachAround(
      voxel, reach, [&](uint32_t other) { explained |= !Differ(patch, others.values()[other]); });
  return !explained;
}

// How wide the patches looked, the narrow way, from where the side had its best look at them.
float ApparentWidthRad(const Side& side, const VoxelGrid<Patch>& patches,
                       const std::vector<Eigen::Vector3f>& centers_m) {
  const Eigen::Vector3f& probe_m = centers_m[centers_m.size() / 2];
  const float range_m = patches.Find(patches.VoxelAt(probe_m))->range_m;
  if (range_m == 0) return INFINITY;  // A survey's viewpoints are not known.
  std::vector<Eigen::Vector3f> sensors_m;
  for (const Eigen::Isometry3d& pose : side.session.alignment.value().T_site_sensor) {
    sensors_m.emplace_back((pose.translation() - side.surface.origin_m).cast<float>());
  }
  const Eigen::Vector3f sensor_m = std::ranges::min(
      sensors_m, {},
      [&](const Eigen::Vector3f& at_m) { return std::abs((probe_m - at_m).norm() - range_m); });
  Moments directions;
  for (const Eigen::Vector3f& center_m : centers_m)
    directions.Add((center_m - sensor_m).normalized() - (probe_m - sensor_m).normalized(), 1);
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> solver;
  solver.computeDirect(directions.Covariance(), Eigen::EigenvaluesOnly);
  return std::sqrt(12 * std::max(0.0f, solver.eigenvalues()[1]));  // As of an even spread.
}

// A patch within the box of a larger one is a face of the same object that an edge has cut off.
std::vector<Object> JoinNested(const Side& after, std::vector<Object> patches) {
  std::ranges::stable_sort(patches, std::greater{},
                           [](const Object& one) { return one.surfels.size(); });
  std::vector<Object> objects;
  std::vector<Eigen::AlignedBox3f> boxes;
  for (Object& patch : patches) {
    Eigen::AlignedBox3f box;
    for (const uint32_t surfel : patch.surfels) box.extend(after.PointM(surfel));
    const auto around = std::ranges::find_if(
        boxes, [&](const Eigen::AlignedBox3f& larger) { return larger.contains(box.center()); });
    if (around == boxes.end()) {
      boxes.push_back(box);
      objects.push_back(std::move(patch));
    } else {
      std::ranges::copy(patch.surfels, std::back_inserter(objects[around - boxes.begin()].surfels));
    }
  }
  return objects;
}

}  // namespace

void MatchLighting(const Side& before, Side& after, const Evidence& of_after) {
  std::array<std::vector<float>, 3> ratios;
  const size_t size = of_after.fates.size();
  for (size_t i = 0; i < size; i += 1 + size / 5000) {
    const Rgb& now = after.surface.surfels[i].colour;
    if (of_after.fates[i] != Fate::kShared || !IsWellExposed(now)) continue;
    const auto twin = before.index.Nearest(after.PointM(i), before.scale.cell_m);
    if (!twin || !IsWellExposed(before.surface.surfels[twin->index].colour)) continue;
    const Rgb& then = before.surface.surfels[twin->index].colour;
    const float brightening = (then[1] + 1.0f) / (now[1] + 1.0f);
    for (int channel = 0; channel < 3; ++channel) {
      ratios[channel].push_back((then[channel] + 1.0f) / (now[channel] + 1.0f) / brightening);
    }
  }
  if (ratios[0].empty()) return;
  const Eigen::Array3f gain(Median(ratios[0]), 1, Median(ratios[2]));
  const Eigen::Array3f dimming = gain / gain.maxCoeff();  // So that nothing clips anew.
  for (Surfel& surfel : after.surface.surfels) {
    if (!IsWellExposed(surfel.colour)) continue;
    for (int channel = 0; channel < 3; ++channel) {
      surfel.colour[channel] = std::lround(surfel.colour[channel] * dimming[channel]);
    }
  }
}

std::vector<Object> FindRecolored(const Side& before, const Evidence& of_before, const Side& after,
                                  const Evidence& of_after, double min_confidence,
                                  std::vector<std::string>& warnings) {
  const VoxelGrid<Patch> then = SharedPatches(before, of_before);
  const VoxelGrid<Patch> now = SharedPatches(after, of_after);
  const VoxelGrid<uint8_t> disturbed = DisturbedPatches(before, of_before, after, of_after);
  if (HasShiftedEverywhere(then, now)) {
    warnings.push_back(fmt::format(
        "the colours of sessions '{}' and '{}' differ all over the place, so none is reported as "
        "changed. Check the light, the white balance, and the order of red and blue",
        before.session.name, after.session.name));
    return {};
  }
  std::vector<Eigen::Vector3f> changed_m;
  std::vector<bool> unexplained;
  for (size_t i = 0; i < now.size(); ++i) {
    const Eigen::Vector3i& voxel = now.voxels()[i];
    const Patch* earlier = then.Find(voxel);
    if (earlier == nullptr || !Differ(*earlier, now.values()[i])) continue;
    bool beside_object = false;
    disturbed.ForEachAround(voxel, kSpillPatches, [&](uint32_t) { beside_object = true; });
    if (beside_object) continue;
    changed_m.push_back(now.CornerOf(voxel).array() + now.voxel_m() / 2);
    unexplained.push_back(IsUnexplained(now.values()[i], voxel, then) ||
                          IsUnexplained(*earlier, voxel, now));
  }

  std::vector<Object> objects;
  for (const Indices& cluster : ClusterPoints(changed_m, 2.3f * now.voxel_m())) {
    const auto sure = std::ranges::count_if(cluster, [&](uint32_t i) { return unexplained[i]; });
    const std::vector<Eigen::Vector3f> centers_m = Select(changed_m, cluster);
    const float width_rad = std::min({kClearColourRad, ApparentWidthRad(before, then, centers_m),
                                      ApparentWidthRad(after, now, centers_m)});
    const double odds = std::pow(
        Square(sure * width_rad / kClearColourRad) / (kPatchesForEvenOdds * cluster.size()), 2.0);
    Object object{.confidence = std::min(0.99, odds / (1 + odds))};

    if (object.confidence < min_confidence) continue;
    for (const uint32_t i : cluster) {
      after.index.ForEachWithin(changed_m[i], now.voxel_m(), [&](uint32_t surfel, float) {
        if (now.VoxelAt(after.PointM(surfel)) == now.VoxelAt(changed_m[i]) &&
            of_after.fates[surfel] == Fate::kShared) {
          object.surfels.push_back(surfel);
        }
      });
    }
    objects.push_back(std::move(object));
  }
  return JoinNested(after, std::move(objects));
}

}  // namespace revisit::sightline
