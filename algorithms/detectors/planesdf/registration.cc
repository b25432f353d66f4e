#include "algorithms/detectors/planesdf/registration.h"

#include <algorithm>
#include <optional>

#include "algorithms/geometry/statistics.h"

namespace revisit::planesdf {
namespace {

constexpr double kParallelCosine = 0.95;
constexpr double kPoolRadiusM = 2;
constexpr double kAgreementThresholds = 2;

struct Match {
  size_t source;
  size_t target;
  Eigen::Vector3d at_m;    // The middle of the overlap, on the source.
  Eigen::Vector3d normal;  // The target's.
  double offset_m;         // From there to the target, along its normal.
  double area_m2;          // Of the overlap.
};

std::optional<Match> MatchPlanes(const Plane& source, const Plane& target, const Options& options) {
  if (source.Normal().dot(target.Normal()) < options.min_plane_cosine) return std::nullopt;
  const Eigen::Isometry3d T_source_target = source.T_site_plane.inverse() * target.T_site_plane;
  Eigen::AlignedBox2d overlap_m;
  for (int corner = 0; corner < 4; ++corner) {
    const Eigen::Vector3d corner_m((corner & 1) * target.size_m.x(),
                                   (corner >> 1) * target.size_m.y(), 0);
    overlap_m.extend((T_source_target * corner_m).head<2>());
  }
  overlap_m.clamp({Eigen::Vector2d::Zero(), source.size_m.cast<double>()});
  if (overlap_m.isEmpty()) return std::nullopt;

  Match match{.at_m = source.T_site_plane *
                      Eigen::Vector3d(overlap_m.center().x(), overlap_m.center().y(), 0),
              .normal = target.Normal()};
  match.offset_m = match.normal.dot(target.CenterM() - match.at_m);
  if (std::abs(match.offset_m) > options.max_plane_offset_m) return std::nullopt;
  match.area_m2 = overlap_m.volume() * std::min(source.area_m2 / source.size_m.prod(),
                                                target.area_m2 / target.size_m.prod());
  return match;
}

// The lid of a box is within reach of the table, too. So a match must agree with the best that
// each of its planes has: the largest, and of two alike the nearer.
bool AgreesWithBest(const Match& match, const std::vector<Match>& all, const Options& options) {
  for (const auto end : {&Match::source, &Match::target}) {
    const Match& best = *std::ranges::max_element(all, {}, [&](const Match& other) {
      return other.*end == match.*end
                 ? other.area_m2 / (1 + Square(other.offset_m / options.max_plane_offset_m))
                 : -1;
    });
    if (std::abs(best.offset_m - match.offset_m) >
        kAgreementThresholds * options.height_threshold_m)
      return false;
  }
  return true;
}

// The weighted median of what the planes across `axis` say. Large and near ones weigh most.
double DriftAlongM(const Eigen::Vector3d& axis, const Eigen::Vector3d& at_m,
                   const std::vector<Match>& all) {
  std::vector<std::pair<double, double>> drifts;
  double total = 0;
  for (const Match& match : all) {
    const double cosine = match.normal.dot(axis);
    if (std::abs(cosine) < kParallelCosine) continue;
    const double weight =
        match.area_m2 / (Square(kPoolRadiusM) + (match.at_m - at_m).squaredNorm());
    drifts.emplace_back(match.offset_m / cosine, weight);
    total += weight;
  }
  std::ranges::sort(drifts);
  for (double below = 0; const auto& [drift_m, weight] : drifts) {
    below += weight;
    if (2 * below >= total) return drift_m;
  }
  return 0;
}

// The least motion that lays the source on the target.
Eigen::Isometry3d PlaneOntoPlane(const Match& match, const Plane& source) {
  return Eigen::Translation3d(match.at_m + match.offset_m * match.normal) *
         Eigen::Quaterniond::FromTwoVectors(source.Normal(), match.normal) *
         Eigen::Translation3d(-match.at_m);
}

// Nothing, if the plane moved against those around it: then it is furniture, and did not drift.
std::optional<Eigen::Isometry3d> PooledDrift(const Match& match, const Plane& source,
                                             const std::vector<Match>& all,
                                             const Options& options) {
  if (std::abs(DriftAlongM(match.normal, match.at_m, all) - match.offset_m) >
      kAgreementThresholds * options.height_threshold_m)
    return std::nullopt;
  // The fit of a plane errs too, so a small drift is left alone, and a small plane's tilt.
  const double ignored_m = options.height_threshold_m;
  Eigen::Isometry3d drift = Eigen::Isometry3d::Identity();
  const double tilt_m = source.Normal().cross(match.normal).norm() * std::sqrt(match.area_m2) / 2;
  const bool is_large = source.size_m.minCoeff() > 3 * options.fusing_distance_m;
  if (is_large && std::max(tilt_m, std::abs(match.offset_m)) > ignored_m) {
    drift = PlaneOntoPlane(match, source);
  } else if (std::abs(match.offset_m) > ignored_m) {
    drift.translation() = match.offset_m * match.normal;
  }
  for (const int axis : {0, 1}) {
    const Eigen::Vector3d along = source.T_site_plane.linear().col(axis);
    const double drift_m = DriftAlongM(along, match.at_m, all);
    if (std::abs(drift_m) > ignored_m) drift.pretranslate(drift_m * along);
  }
  return drift;
}

}  // namespace

std::vector<PlanePair> RegisterPlanes(const std::vector<Plane>& sources,
                                      const std::vector<Plane>& targets, const Options& options) {
  std::vector<Match> possible;
  for (size_t source = 0; source < sources.size(); ++source) {
    for (size_t target = 0; target < targets.size(); ++target) {
      std::optional<Match> match = MatchPlanes(sources[source], targets[target], options);
      if (!match) continue;
      match->source = source;
      match->target = target;
      possible.push_back(*match);
    }
  }
  std::vector<Match> matches = possible;
  std::erase_if(matches,
                [&](const Match& match) { return !AgreesWithBest(match, possible, options); });

  std::vector<PlanePair> pairs;
  for (const Match& match : matches) {
    const Plane& source = sources[match.source];
    const auto drift = options.pool_drift ? PooledDrift(match, source, matches, options)
                                          : PlaneOntoPlane(match, source);
    if (drift) pairs.push_back({match.source, match.target, *drift});
  }
  return pairs;
}

}  // namespace revisit::planesdf
