#pragma once

#include "algorithms/layers/views/scan_view.h"

namespace revisit::checks {

// Whether a scan's return has another beside it. Rain, dust and a veil at an edge have not, and no
// other scan can be expected to agree with them.
inline bool IsSolidReturn(const ScanView& view, SensorKind kind, const Eigen::Vector3f& point_m) {
  constexpr float kAsideRad = 0.03f;
  constexpr float kMarginOfRange = 0.06f;
  if (kind == SensorKind::kSurvey) return true;
  const Eigen::Vector3f axis = Eigen::Vector3f::Unit(kind == SensorKind::kLidar ? 2 : 1);
  const float range_m = point_m.norm();
  const Eigen::Vector3f aside_m = kAsideRad * range_m * point_m.cross(axis).normalized();
  return view.Judge(point_m + aside_m, kMarginOfRange * range_m) == RayOutcome::kEnded ||
         view.Judge(point_m - aside_m, kMarginOfRange * range_m) == RayOutcome::kEnded;
}

}  // namespace revisit::checks
