#include "client/formats/poses/scan_surface.h"

#include <Eigen/Eigenvalues>

#include "algorithms/geometry/statistics.h"
#include "algorithms/imaging/codec.h"

namespace revisit::formats {
namespace {

constexpr float kFarthestOfRange = 20;

// Steps by the golden ratio, which no pattern of rays repeats.
std::vector<size_t> SpreadIndices(size_t size, size_t most) {
  std::vector<size_t> indices(std::min(size, most));
  for (size_t i = 0; i < indices.size(); ++i)
    indices[i] = size <= most ? i : static_cast<size_t>(std::fmod(0.618033988749895 * i, 1) * size);
  return indices;
}

std::vector<Eigen::Vector3f> SampleScan(const Recording& recording, size_t scan) {
  constexpr size_t kMostPoints = 15'000;
  std::vector<Eigen::Vector3f> points_m;
  const Result<ScanData> data = recording.scans->Read(scan);
  if (!data.ok()) return points_m;
  if (const auto* cloud = std::get_if<PointCloud>(&*data)) {
    for (const size_t i : SpreadIndices(cloud->points_m.size(), kMostPoints))
      points_m.push_back(cloud->points_m[i]);
  } else if (const auto* frame = std::get_if<DepthFrame>(&*data)) {
    const int sensor = recording.scans->headers()[scan].sensor;
    const auto depth_m =
        DecodeDepth(frame->depth, recording.scans->sensors()[sensor].depth_units_per_m);
    if (!depth_m.ok()) return points_m;
    const Lens lens = recording.LensOf(sensor);
    for (const size_t i : SpreadIndices(depth_m->pixels.size(), kMostPoints)) {
      const size_t row = i / depth_m->width;
      const auto slope = lens.SlopeOf(Eigen::Array2d(i % depth_m->width, row));
      if (slope && depth_m->pixels[i] > 0)
        points_m.emplace_back(depth_m->pixels[i] * Eigen::Vector3f(slope->x(), slope->y(), 1));
    }
  }
  return points_m;
}

}  // namespace

ScanSurface::ScanSurface(const Recording& recording, size_t scan)
    : points_m_(SampleScan(recording, scan)) {
  std::vector<float> ranges_m;
  for (const Eigen::Vector3f& point_m : points_m_) ranges_m.push_back(point_m.norm());
  range_m_ = Median(std::move(ranges_m));
  if (!std::isnormal(Square(range_m_))) points_m_.clear();
  std::erase_if(points_m_, [&](const Eigen::Vector3f& point_m) {
    return !(point_m.norm() < kFarthestOfRange * range_m_);
  });
  if (points_m_.empty()) return;
  is_planar_ =
      std::ranges::all_of(points_m_,
                          [&](const Eigen::Vector3f& point_m) {
                            return std::abs(point_m.z() - points_m_[0].z()) < 0.02f * range_m_;
                          }) &&
      !recording.scans->sensors()[0].camera;
  index_.emplace(points_m_, 0.1f * range_m_);
}

// From 1 on the surface to 0. Only the distance across it counts, since rays that merely coincide
// would favour poses that stand still.
double ScanSurface::Closeness(const Eigen::Vector3f& point_m) const {
  constexpr float kNoiseOfRange = 0.005f, kThin = 0.1f;
  constexpr int kLeastNeighbours = 6;
  if (!index_ || !(point_m.norm() < kFarthestOfRange * range_m_)) return 0;
  for (const float radius_of_range : {0.05f, 0.1f, 0.2f}) {
    int count = 0;
    Eigen::Vector3f sum_m = Eigen::Vector3f::Zero();
    Eigen::Matrix3f squares_m2 = Eigen::Matrix3f::Zero();
    index_->ForEachWithin(point_m, radius_of_range * range_m_, [&](uint32_t i, float) {
      const Eigen::Vector3f offset_m = points_m_[i] - point_m;
      ++count;
      sum_m += offset_m;
      squares_m2 += offset_m * offset_m.transpose();
    });
    if (count < kLeastNeighbours) continue;
    const Eigen::Vector3f mean_m = sum_m / count;
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> axes;
    axes.computeDirect(squares_m2 / count - mean_m * mean_m.transpose());
    const Eigen::Vector3f& variances_m2 = axes.eigenvalues();
    const int across = is_planar_ ? 2 : 1;
    if ((variances_m2.array() < kThin * variances_m2[2]).count() != across) continue;
    const float distance_m2 = (axes.eigenvectors().transpose() * mean_m).head(across).squaredNorm();
    return std::exp(-0.5 * distance_m2 /
                    (variances_m2[across - 1] + Square(kNoiseOfRange * range_m_)));
  }
  return 0;
}

double ScanSurface::ShareOn(const ScanSurface& other, const Eigen::Isometry3d& T_other_this) const {
  constexpr size_t kProbes = 600;
  const std::vector<size_t> probes = SpreadIndices(points_m_.size(), kProbes);
  double share = 0;
  for (const size_t i : probes)
    share +=
        other.Closeness((T_other_this * points_m_[i].cast<double>()).cast<float>()) / probes.size();
  return share;
}

}  // namespace revisit::formats
