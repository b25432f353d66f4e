#include "algorithms/detectors/planesdf/ransac_planes.h"

#include <Eigen/Eigenvalues>
#include <random>

#include "algorithms/detectors/planesdf/plane.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::planesdf {
namespace {

constexpr size_t kSamplesPerScan = 2000;
constexpr int kRounds = 16;
constexpr int kDrawsPerRound = 40;
constexpr int kLeastInliers = 20;
constexpr float kMergeCosine = 0.995f;

using Samples = std::vector<Eigen::Vector3f>;

// A plane with the points that it was fitted to.
struct Sighting {
  LocalPlane plane;
  Moments inliers;  // About `anchor_m`, to keep floats exact.
  Eigen::Vector3f anchor_m;

  void Refit() {
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> solver;
    solver.computeDirect(inliers.Covariance());
    const Eigen::Vector3f normal = solver.eigenvectors().col(0);
    plane = {anchor_m + inliers.Mean(), std::copysign(1.0f, normal.dot(plane.normal)) * normal};
  }
};

// Given up, one point fixes a horizontal plane and two fix a vertical one.
LocalPlane BestOfDraws(const Samples& samples_m, const OrientedSurface& surface,
                       std::mt19937& random) {
  LocalPlane best{samples_m.front(), surface.up};
  ptrdiff_t most = 0;
  for (int draw = 0; draw < kDrawsPerRound; ++draw) {
    const Eigen::Vector3f& a_m = samples_m[random() % samples_m.size()];
    const Eigen::Vector3f across_m = surface.up.cross(samples_m[random() % samples_m.size()] - a_m);
    const bool level = draw % 3 == 0 || across_m.norm() < surface.patch_m;
    const LocalPlane plane{a_m, level ? surface.up : across_m.normalized()};
    const ptrdiff_t count = std::ranges::count_if(samples_m, [&](const Eigen::Vector3f& point_m) {
      return std::abs(plane.SignedDistanceM(point_m)) < surface.tolerance_m;
    });
    if (count > std::exchange(most, std::max(most, count))) best = plane;
  }
  return best;
}

std::vector<Sighting> PlanesOfScan(Samples samples_m, const Eigen::Vector3f& sensor_m,
                                   const OrientedSurface& surface, size_t seed) {
  std::mt19937 random(seed);
  std::vector<Sighting> sightings;
  for (int round = 0; round < kRounds && std::ssize(samples_m) >= kLeastInliers; ++round) {
    Sighting found{.plane = BestOfDraws(samples_m, surface, random)};
    found.anchor_m = found.plane.point_m;
    const auto is_inlier = [&](const Eigen::Vector3f& point_m) {
      return std::abs(found.plane.SignedDistanceM(point_m)) < surface.tolerance_m;
    };
    for (int refit = 0; refit < 2; ++refit) {
      found.inliers = {};
      for (const Eigen::Vector3f& point_m : samples_m) {
        if (is_inlier(point_m)) found.inliers.Add(point_m - found.anchor_m, 1);
      }
      if (found.inliers.weight < kLeastInliers) return sightings;
      found.Refit();
    }
    std::erase_if(samples_m, is_inlier);
    if (found.plane.SignedDistanceM(sensor_m) < 0) found.plane.normal *= -1;
    if (IsLevel(found.plane.normal, surface.up) || IsUpright(found.plane.normal, surface.up)) {
      sightings.push_back(found);
    }
  }
  return sightings;
}

void MergeSighting(const Sighting& fresh, float tolerance_m, std::vector<Sighting>& known) {
  const auto same = std::ranges::find_if(known, [&](const Sighting& one) {
    return one.plane.normal.dot(fresh.plane.normal) > kMergeCosine &&
           std::abs(one.plane.SignedDistanceM(fresh.plane.point_m)) < tolerance_m;
  });
  if (same == known.end()) return known.push_back(fresh);
  same->inliers.Add(fresh.inliers, fresh.anchor_m - same->anchor_m);
  same->Refit();
}

}  // namespace

Result<std::vector<LocalPlane>> RansacPlanes(Session& session, const OrientedSurface& surface,
                                             Progress& progress) {
  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(session));
  std::vector<Sighting> known;
  REVISIT_TRY(ParallelThenInOrder(views->size(), progress, [&](size_t scan) -> Result<OrderedStep> {
    REVISIT_ASSIGN(const auto view, views->Get(scan));
    PointCloud cloud;
    view->GetPoints(cloud);
    const Eigen::Isometry3f T_local_sensor =
        AboutOrigin(session.alignment->T_site_sensor[scan], surface.origin_m);
    Samples samples_m;
    for (size_t i = 0; i < cloud.points_m.size();
         i += 1 + cloud.points_m.size() / kSamplesPerScan) {
      samples_m.push_back(T_local_sensor * cloud.points_m[i]);
    }
    return OrderedStep([&, found = PlanesOfScan(std::move(samples_m), T_local_sensor.translation(),
                                                surface, scan)] {
      for (const Sighting& fresh : found) MergeSighting(fresh, surface.tolerance_m, known);
    });
  }));
  std::ranges::stable_sort(known, std::greater{},
                           [](const Sighting& one) { return one.inliers.weight; });
  std::vector<LocalPlane> planes;
  planes.reserve(known.size());
  for (const Sighting& one : known) planes.push_back(one.plane);
  return planes;
}

}  // namespace revisit::planesdf
