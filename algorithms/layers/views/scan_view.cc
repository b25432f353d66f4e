#include "algorithms/layers/views/scan_view.h"

#include "algorithms/layers/views/cloud_images.h"
#include "algorithms/layers/views/decoded_scan.h"
#include "algorithms/layers/views/depth_view.h"
#include "algorithms/layers/views/sweep_view.h"

namespace revisit {
namespace {

// Points with no rays.
class CloudView : public ScanView {
 public:
  explicit CloudView(PointCloud cloud) : cloud_(std::move(cloud)) {}

  void GetPoints(PointCloud& cloud) const override { cloud = cloud_; }
  RayOutcome Judge(const Eigen::Vector3f&, float) const override { return RayOutcome::kUnknown; }
  Eigen::AlignedBox3f BoundsOfRays() const override { return {}; }
  std::unique_ptr<ScanView> WithoutPoints() const override {
    return std::make_unique<CloudView>(PointCloud{});
  }
  size_t bytes() const override {
    return cloud_.points_m.size() * sizeof(Eigen::Vector3f) + cloud_.colours.size() * sizeof(Rgb);
  }

 private:
  PointCloud cloud_;
};

Result<std::unique_ptr<ScanView>> ViewOfFrame(const Sensor& sensor, const DepthFrame& frame,
                                              const Sampling& sampling) {
  REVISIT_ASSIGN(const Image<float> depth_m, DecodeSensorDepth(sensor, frame));
  // About two pixels across a cell.
  const double cell_px = sampling.cell_m / sampling.typical_range_m * sensor.camera->fx_px;
  const auto shrink = static_cast<int>(std::clamp(cell_px / 1.7, 1.0, 1 + depth_m.width / 64.0));
  REVISIT_ASSIGN(const Image<Rgb> colour,
                 DecodeSensorColour(sensor, frame, depth_m.width / shrink));
  return {std::make_unique<DepthView>(sensor, depth_m, colour, shrink)};
}

}  // namespace

Result<std::unique_ptr<ScanView>> MakeScanView(const Sensor& sensor, ScanData data,
                                               const Sampling& sampling) {
  if (sampling.typical_range_m == 0 || std::holds_alternative<StereoPair>(data)) {
    return {std::make_unique<CloudView>(PointCloud{})};
  }
  if (const auto* frame = std::get_if<DepthFrame>(&data)) {
    return ViewOfFrame(sensor, *frame, sampling);
  }
  PointCloud& cloud = std::get<PointCloud>(data);
  DropInvalidPoints(sensor, cloud);
  if (sensor.kind == SensorKind::kSurvey) return {std::make_unique<CloudView>(std::move(cloud))};
  REVISIT_TRY(ColourFromImages(sensor, cloud));
  return {std::make_unique<SweepView>(cloud, sampling)};
}

}  // namespace revisit
