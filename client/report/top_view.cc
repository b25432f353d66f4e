#include "client/report/top_view.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace revisit::report {
namespace {

constexpr size_t kSamples = 4000;
constexpr double kStrayShare = 0.004;
constexpr double kMarginPx = 40;
constexpr int kMinHeightPx = 320;
constexpr double kMinSideM = 0.2;

using Points = std::vector<Eigen::Vector3d>;

Points SamplePlace(const ChangeSet& change_set) {
  Points samples;
  const size_t count = change_set.backdrop.points_m.size() + change_set.unjudged.points_m.size();
  for (const SiteCloud* cloud : {&change_set.backdrop, &change_set.unjudged}) {
    for (size_t i = 0; i < cloud->points_m.size(); i += count / kSamples + 1) {
      if (cloud->points_m[i].allFinite()) samples.push_back(cloud->points_m[i]);
    }
  }
  if (samples.empty()) {
    samples.push_back(change_set.changes.empty() ? Eigen::Vector3d::Zero()
                                                 : change_set.changes[0].center_m);
  }
  return samples;
}

Eigen::AlignedBox3d BoundsLessStrays(Points points) {
  const auto strays = static_cast<ptrdiff_t>(kStrayShare * points.size());
  const auto ranked = [&](int axis, ptrdiff_t rank) {
    std::ranges::nth_element(points, points.begin() + rank, {}, [&](auto& p) { return p[axis]; });
    return points[rank][axis];
  };
  Eigen::AlignedBox3d box;
  for (int axis = 0; axis < 3; ++axis) {
    box.min()[axis] = ranked(axis, strays);
    box.max()[axis] = ranked(axis, std::ssize(points) - 1 - strays);
  }
  return box;
}

// Walls that are square to the axes pile their points into few rows and columns.
double SquaringTurnRad(const Points& points, const Eigen::AlignedBox3d& box) {
  constexpr int kBins = 512, kSteps = 180;
  const double bins_per_m = kBins / std::max(box.sizes().head<2>().norm(), kMinSideM);
  double best_rad = 0, best_piling = 0;
  for (int step = 0; step < kSteps; ++step) {
    const double turn_rad = (step - kSteps / 2.0) * std::numbers::pi / 2 / kSteps;
    const Eigen::Matrix2d to_bins = bins_per_m * Eigen::Rotation2Dd(turn_rad).matrix();
    std::array<std::array<int, kBins>, 2> counts{};
    double piling = 0;
    for (const Eigen::Vector3d& point : points) {
      const Eigen::Array2d bin = (to_bins * (point - box.center()).head<2>()).array() + kBins / 2.0;
      if (bin.minCoeff() < 0 || bin.maxCoeff() >= kBins) continue;
      piling += counts[0][static_cast<int>(bin.x())]++ + counts[1][static_cast<int>(bin.y())]++;
    }
    if (piling > best_piling) std::tie(best_piling, best_rad) = std::pair(piling, turn_rad);
  }
  return best_rad;
}

// A ceiling is a thin layer above head height that holds far more than its share of the points.
double CutHeightM(const Points& points, const Eigen::AlignedBox3d& box) {
  constexpr int kLayers = 24;
  constexpr double kHeadHeightM = 2, kCrowding = 2;
  const double layer_m = std::max(box.sizes().z(), 0.01) / kLayers;
  std::array<int, kLayers> counts{};
  for (const Eigen::Vector3d& point : points) {
    ++counts[static_cast<int>(
        std::clamp((point.z() - box.min().z()) / layer_m, 0.0, kLayers - 1.0))];
  }
  for (int layer = kLayers / 2; layer < kLayers; ++layer) {
    if (layer * layer_m > kHeadHeightM && counts[layer] > kCrowding * points.size() / kLayers) {
      return (layer - 2) * layer_m;
    }
  }
  return (kLayers + 1) * layer_m;
}

Eigen::Matrix3d LevelRotation(const Eigen::Vector3d& up) {
  if (!up.allFinite() || up.isZero()) return Eigen::Matrix3d::Identity();
  const Eigen::Vector3d z = up.normalized();
  const Eigen::Vector3d across =
      std::abs(z.x()) < 0.9 ? Eigen::Vector3d::UnitX() : Eigen::Vector3d::UnitY();
  const Eigen::Vector3d y = z.cross(across).normalized();
  return (Eigen::Matrix3d() << y.cross(z), y, z).finished().transpose();
}

}  // namespace

TopView FitTopView(const ChangeSet& change_set, int width_px, int max_height_px) {
  Points samples = SamplePlace(change_set);
  Eigen::Isometry3d T_level_site = Eigen::Isometry3d::Identity();
  const auto turn = [&](const Eigen::Matrix3d& rotation) {
    T_level_site.prerotate(rotation);
    for (Eigen::Vector3d& sample : samples) sample = rotation * sample;
    return BoundsLessStrays(samples);
  };
  const auto about_z = [](double rad) {
    return Eigen::AngleAxisd(rad, Eigen::Vector3d::UnitZ()).matrix();
  };
  Eigen::AlignedBox3d box = turn(LevelRotation(change_set.up));
  box = turn(about_z(SquaringTurnRad(samples, box)));
  if (box.sizes().y() > box.sizes().x()) box = turn(about_z(-std::numbers::pi / 2));

  TopView view{.width_px = width_px, .cut_m = static_cast<float>(CutHeightM(samples, box))};
  const double floor_m = box.min().z();
  for (const Change& change : change_set.changes) {
    box.extend(T_level_site * change.center_m);
    for (const auto* points_m : {&change.before_points_m, &change.after_points_m}) {
      for (const Eigen::Vector3d& point_m : *points_m) box.extend(T_level_site * point_m);
    }
  }
  const Eigen::Array2d size_m = box.sizes().head<2>().array().max(kMinSideM);
  view.px_per_m = ((Eigen::Array2d(width_px, max_height_px) - 2 * kMarginPx) / size_m).minCoeff();
  view.height_px = std::clamp(static_cast<int>(size_m.y() * view.px_per_m + 2 * kMarginPx),
                              kMinHeightPx, max_height_px);
  view.view_from_site = Eigen::Translation3d(width_px / 2.0, view.height_px / 2.0, 0) *
                        Eigen::Scaling(view.px_per_m, -view.px_per_m, 1.0) *
                        Eigen::Translation3d(-box.center().x(), -box.center().y(), -floor_m) *
                        T_level_site;
  return view;
}

}  // namespace revisit::report
