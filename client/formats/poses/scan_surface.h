#pragma once

#include "algorithms/geometry/point_index.h"
#include "client/formats/recording.h"

namespace revisit::formats {

// A sample of one scan's points in its sensor's frame, to hold another scan against. It resolves
// about half a per cent of the range. It is empty if the scan cannot be read.
class ScanSurface {
 public:
  ScanSurface(const Recording& recording, size_t scan);

  float range_m() const { return range_m_; }  // The median.

  // The share of this scan that lies on the other's surface.
  double ShareOn(const ScanSurface& other, const Eigen::Isometry3d& T_other_this) const;

 private:
  double Closeness(const Eigen::Vector3f& point_m) const;

  std::vector<Eigen::Vector3f> points_m_;
  float range_m_ = 0;
  bool is_planar_ = false;  // Then its surfaces are lines.
  std::optional<PointIndex> index_;
};

}  // namespace revisit::formats
