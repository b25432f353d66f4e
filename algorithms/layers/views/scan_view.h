#pragma once

#include <Eigen/Geometry>
#include <memory>

#include "algorithms/layers/views/sampling.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

namespace revisit {

// What a scan's rays did at a place.
enum class RayOutcome {
  kUnknown,  // They were stopped before it, missed it or did not return.
  kEnded,    // One of them ended there.
  kPassed,   // All of them went on beyond it.
};

// A decoded scan that can be asked where its rays went. Everything is in the sensor's frame.
// Any number of threads may use its const functions.
class ScanView {
 public:
  virtual ~ScanView() = default;

  // The returns, thinned to the view's resolution. They replace what `cloud` held.
  virtual void GetPoints(PointCloud& cloud) const = 0;

  // The outcome on the ball of radius `margin_m` about a point.
  virtual RayOutcome Judge(const Eigen::Vector3f& point_m, float margin_m) const = 0;

  // False only if no point of this ball is in the field of view.
  virtual bool MaySee(const Eigen::Vector3f& /*center_m*/, float /*radius_m*/) const {
    return true;
  }

  // A box that holds all its rays. Empty if it has none.
  virtual Eigen::AlignedBox3f BoundsOfRays() const = 0;

  // A smaller copy, which does all but GetPoints().
  virtual std::unique_ptr<ScanView> WithoutPoints() const = 0;

  virtual size_t bytes() const = 0;
};

// Decodes a scan, keeping no more detail than the sampling's cell needs. The view of a survey
// judges nothing, and that of a stereo pair has no points either.
Result<std::unique_ptr<ScanView>> MakeScanView(const Sensor& sensor, ScanData data,
                                               const Sampling& sampling);

}  // namespace revisit
