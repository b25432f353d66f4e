#include "algorithms/alignment/search/place_by_shape.h"

#include <algorithm>
#include <map>
#include <numbers>

#include "algorithms/geometry/upright.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

constexpr int kHeadings = 72;
constexpr size_t kRises = 3;
constexpr size_t kPeaksPerHeading = 6;
constexpr size_t kVoters = 1000;
constexpr float kParallelCosine = 0.97f;

struct SteepPatch {
  Eigen::Vector3f point_voxels;  // With z up.
  Eigen::Vector2f facing;        // Of either sign.
};

// A surface turned upright about its middle, and measured in voxels.
struct Layout {
  Eigen::Isometry3f T_upright_frame;
  std::vector<SteepPatch> steep;
  std::map<int, float> level_area;  // By height, in half voxels.
};

Layout LayoutOf(const UprightSurface& surface) {
  const std::vector<LocalPlane>& planes = surface.planes.planes();
  Eigen::Vector3f middle_m = Eigen::Vector3f::Zero();
  for (const LocalPlane& plane : planes) middle_m += plane.point_m / planes.size();
  Layout layout{Eigen::Isometry3f(UprightAxes(surface.up)) * Eigen::Translation3f(-middle_m)};
  for (const LocalPlane& plane : planes) {
    const Eigen::Vector3f point = layout.T_upright_frame * plane.point_m / surface.planes.voxel_m();
    const Eigen::Vector3f normal = layout.T_upright_frame.linear() * plane.normal;
    if (plane.flatness == 0) continue;
    if (std::abs(normal.z()) > 0.9f)
      layout.level_area[std::lround(2 * point.z())] += plane.flatness;
    if (std::abs(normal.z()) < 0.7f) layout.steep.push_back({point, normal.head<2>().normalized()});
  }
  std::ranges::stable_sort(layout.steep, {},
                           [](const SteepPatch& patch) { return patch.point_voxels.z(); });
  return layout;
}

// In voxels. Without level surfaces, as for a planar lidar, the middles are taken to be level.
std::vector<float> LikelyRises(const Layout& own, const Layout& site) {
  std::map<int, float> scores;
  for (const auto& [own_height, own_area] : own.level_area) {
    for (const auto& [site_height, site_area] : site.level_area)
      scores[site_height - own_height] += std::min(own_area, site_area);
  }
  std::vector<float> rises;
  while (rises.size() < kRises && !scores.empty()) {
    const int best =
        std::ranges::max_element(scores, {}, [](const auto& one) { return one.second; })->first;
    rises.push_back(best / 2.0f);
    scores.erase(scores.lower_bound(best - 2), scores.upper_bound(best + 2));
  }
  return rises.empty() ? std::vector<float>{0} : rises;
}

struct Peak {
  int votes;
  int heading;
  Eigen::Vector3f shift_voxels;
};

Eigen::AngleAxisf TurnOfHeading(int heading) {
  return {2 * std::numbers::pi_v<float> * heading / kHeadings, Eigen::Vector3f::UnitZ()};
}

std::vector<Peak> VoteForShifts(const Layout& own, const Layout& site, int heading, float rise) {
  const Eigen::Matrix3f turn = TurnOfHeading(heading).matrix();
  const auto height = [](const SteepPatch& patch) { return patch.point_voxels.z(); };
  VoxelGrid<int> votes(1);
  for (size_t i = 0; i < own.steep.size(); i += 1 + own.steep.size() / kVoters) {
    const Eigen::Vector3f point = turn * own.steep[i].point_voxels;
    const Eigen::Vector2f facing = turn.topLeftCorner<2, 2>() * own.steep[i].facing;
    for (auto other = std::ranges::lower_bound(site.steep, point.z() + rise - 0.5f, {}, height);
         other != site.steep.end() && height(*other) < point.z() + rise + 0.5f; ++other) {
      if (std::abs(other->facing.dot(facing)) < kParallelCosine) continue;
      ++votes[votes.VoxelAt(
          {other->point_voxels.x() - point.x(), other->point_voxels.y() - point.y(), 0})];
    }
  }

  // A shift may fall between cells, so each is scored with three of its neighbours.
  std::vector<Peak> peaks;
  for (const Eigen::Vector3i& voxel : votes.voxels()) {
    Peak peak{0, heading, Eigen::Vector3f(voxel.x() + 1, voxel.y() + 1, rise)};
    votes.index().ForEachInBox(voxel, voxel + Eigen::Vector3i(1, 1, 0),
                               [&](uint32_t cell) { peak.votes += votes.values()[cell]; });
    peaks.push_back(peak);
  }
  std::vector<Peak> best;
  while (best.size() < kPeaksPerHeading && !peaks.empty()) {
    best.push_back(std::ranges::max(peaks, {}, &Peak::votes));
    std::erase_if(peaks, [&](const Peak& peak) {
      return (peak.shift_voxels - best.back().shift_voxels).norm() < 3;
    });
  }
  return best;
}

bool AreNeighbours(const Peak& a, const Peak& b) {
  const int turns = std::abs(a.heading - b.heading);
  return std::min(turns, kHeadings - turns) <= 2 &&
         (a.shift_voxels - b.shift_voxels).norm() < 2.5f &&
         a.shift_voxels.z() == b.shift_voxels.z();
}

}  // namespace

Result<std::vector<Eigen::Isometry3f>> GuessByShape(const UprightSurface& own,
                                                    const UprightSurface& site, size_t count,
                                                    Progress& progress) {
  const Layout from = LayoutOf(own);
  const Layout to = LayoutOf(site);
  const std::vector<float> rises = LikelyRises(from, to);
  std::vector<Peak> peaks;
  REVISIT_TRY(ParallelThenInOrder(kHeadings * rises.size(), progress, [&](size_t i) {
    return OrderedStep(
        [&peaks, found = VoteForShifts(from, to, i % kHeadings, rises[i / kHeadings])] {
          peaks.insert(peaks.end(), found.begin(), found.end());
        });
  }));

  std::vector<Eigen::Isometry3f> guesses;
  while (guesses.size() < count && !peaks.empty()) {
    const Peak best = std::ranges::max(peaks, {}, &Peak::votes);
    std::erase_if(peaks, [&](const Peak& peak) { return AreNeighbours(peak, best); });
    guesses.push_back(to.T_upright_frame.inverse() *
                      Eigen::Translation3f(best.shift_voxels * site.planes.voxel_m()) *
                      TurnOfHeading(best.heading) * from.T_upright_frame);
  }
  return guesses;
}

}  // namespace revisit
