#pragma once

#include "algorithms/imaging/image.h"
#include "algorithms/layers/views/scan_view.h"

namespace revisit {

// The view of a depth camera: its own image, shrunk by a whole factor.
class DepthView : public ScanView {
 public:
  // `depth_m` has the camera's size and no distortion. `colour` has any size, or no pixels.
  DepthView(const Sensor& sensor, const Image<float>& depth_m, const Image<Rgb>& colour,
            int shrink);

  void GetPoints(PointCloud& cloud) const override;
  RayOutcome Judge(const Eigen::Vector3f& point_m, float margin_m) const override;
  bool MaySee(const Eigen::Vector3f& center_m, float radius_m) const override;
  Eigen::AlignedBox3f BoundsOfRays() const override;
  std::unique_ptr<ScanView> WithoutPoints() const override;
  size_t bytes() const override;

 private:
  bool is_patchy_;  // Stereo matching leaves small holes all over, which hide nothing.
  Eigen::Array2f focal_px_;
  Eigen::Array2f center_px_;
  Image<float> depth_m_;  // 0 where there is no reading.
  Image<Rgb> colour_;     // Of the same size, or empty.
};

}  // namespace revisit
