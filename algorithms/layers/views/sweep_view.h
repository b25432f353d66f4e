#pragma once

#include "algorithms/imaging/image.h"
#include "algorithms/layers/views/scan_view.h"
#include "algorithms/layers/views/sweep_bins.h"

namespace revisit {

// The view of a lidar: the nearest range in each bin of azimuth and elevation. It assumes nothing
// of the ray pattern, and measures how far apart the filled bins are.
class SweepView : public ScanView {
 public:
  // All points of `cloud` are finite and away from the origin.
  SweepView(const PointCloud& cloud, const Sampling& sampling);

  void GetPoints(PointCloud& cloud) const override { cloud = thinned_; }
  RayOutcome Judge(const Eigen::Vector3f& point_m, float margin_m) const override;
  Eigen::AlignedBox3f BoundsOfRays() const override { return bounds_; }
  std::unique_ptr<ScanView> WithoutPoints() const override;
  size_t bytes() const override;

 private:
  // The nearest return in a stretch of one row of the image. Infinite if there is none.
  float NearestInRow(int row, int first_column, int last_column) const;

  // Whether there are returns on all four sides of a bin, and all within `reach` bins of it, or
  // next to it, lie beyond `limit_m`.
  bool AllRoundBeyond(int column, int row, int reach, float limit_m) const;

  float cell_m_;
  bool planar_;
  SweepGrid grid_;
  int lowest_row_ = 0;
  Image<uint16_t> steps_;
  Eigen::AlignedBox3f bounds_;
  Eigen::Vector2i gap_;  // The usual step from one filled bin to the next, across and up.
  PointCloud thinned_;   // One return for each filled bin.
};

// The azimuth in turns, from 0 to 1. It errs by less than 0.1 degree.
float AzimuthTurns(const Eigen::Vector3f& point_m);

}  // namespace revisit
