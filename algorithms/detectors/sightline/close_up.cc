#include "algorithms/detectors/sightline/close_up.h"

#include <algorithm>

#include "algorithms/layers/views/session_views.h"

namespace revisit::sightline {
namespace {

constexpr float kCoarseCellM =
    0.12f;  // A cell that is finer would be no finer than a lidar's noise.
constexpr float kMagnification = 2.5f;
constexpr float kCloseReachRanges = 0.9f;
constexpr double kLargestMissedCells = 10;

Eigen::AlignedBox3d BoxOf(const std::vector<Eigen::Vector3d>& points_m) {
  Eigen::AlignedBox3d box;
  for (const Eigen::Vector3d& point_m : points_m) box.extend(point_m);
  return box;
}

}  // namespace

Result<std::optional<Session>> CloseUpOf(Session& session) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  const auto is_lidar = [](const Sensor& sensor) { return sensor.kind == SensorKind::kLidar; };
  if (views->sampling().cell_m < kCoarseCellM || views->sampling().planar ||
      !std::ranges::all_of(session.scans->sensors(), is_lidar)) {
    return std::optional<Session>();
  }
  std::vector<Sampling> samplings = views->sensor_samplings();
  for (Sampling& sampling : samplings) {
    sampling.reach_m = kCloseReachRanges * sampling.typical_range_m;
    sampling.typical_range_m /= kMagnification;
    sampling.cell_m /= kMagnification;
  }
  Session close_up = session;
  close_up.layers = std::make_shared<MemoryLayerStore>();
  REVISIT_TRY(SessionViews::Assume(close_up, std::move(samplings)));
  return std::optional(std::move(close_up));
}

void AddSmallChanges(std::vector<Change> close_up, float cell_m, std::vector<Change>& changes) {
  using Points = std::vector<Eigen::Vector3d> Change::*;
  const size_t known = changes.size();
  for (Change& change : close_up) {
    const Points side =
        change.kind == ChangeKind::kRemoved ? &Change::before_points_m : &Change::after_points_m;
    const Eigen::AlignedBox3d box = BoxOf(change.*side);
    const auto touches = [&](const Change& other) {
      return std::ranges::any_of(other.*side, [&](const Eigen::Vector3d& point_m) {
        return box.exteriorDistance(point_m) < 2 * cell_m;
      });
    };
    if (box.sizes().maxCoeff() < kLargestMissedCells * cell_m &&
        std::none_of(changes.begin(), changes.begin() + known, touches)) {
      changes.push_back(std::move(change));
    }
  }
}

}  // namespace revisit::sightline
