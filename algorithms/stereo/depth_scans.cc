#include "algorithms/stereo/depth_scans.h"

#include <algorithm>

#include "algorithms/stereo/depth_layer.h"

namespace revisit::stereo {
namespace {

class DepthScans : public ScanSource {
 public:
  // With no scans yet.
  static Result<std::shared_ptr<DepthScans>> Open(Visit& visit, Progress& progress) {
    REVISIT_TRY(EnsureDepthLayers(visit, progress));
    auto opened = std::make_shared<DepthScans>();
    opened->given_ = visit.scans;
    opened->layers_ = visit.layers;
    opened->sensors_ = visit.scans->sensors();
    for (int index = 0; Sensor & sensor : opened->sensors_) {
      std::vector<std::string>& names = opened->record_names_.emplace_back();
      if (sensor.kind == SensorKind::kStereoCamera) {
        REVISIT_ASSIGN(sensor, DepthSensorOf(sensor));
        REVISIT_ASSIGN(auto stored, visit.layers->Find(DepthKey(index)));
        if (!stored) return DataLoss("the layer of stereo depth is gone");
        names = *std::move(stored);
      }
      ++index;
    }
    return opened;
  }

  void Add(size_t scan, const ScanHeader& header) {
    scans_.push_back(scan);
    headers_.push_back(header);
  }

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return headers_; }

  Result<ScanData> Read(size_t index) const override {
    const size_t scan = scans_.at(index);
    const int sensor = headers_[index].sensor;
    if (sensors_[sensor].kind != SensorKind::kStereoCamera) return given_->Read(scan);
    if (!std::ranges::binary_search(record_names_[sensor], DepthRecordName(scan))) {
      return ScanData(StereoPair{});
    }
    REVISIT_ASSIGN(DepthFrame frame, ReadDepthFrame(*layers_, sensor, sensors_[sensor], scan));
    return ScanData(std::move(frame));
  }

 private:
  std::shared_ptr<const ScanSource> given_;
  std::shared_ptr<LayerStore> layers_;
  std::vector<Sensor> sensors_;
  std::vector<std::vector<std::string>> record_names_;  // By sensor.
  std::vector<size_t> scans_;                           // Their indices in `given_`.
  std::vector<ScanHeader> headers_;
};

}  // namespace

Result<std::shared_ptr<const ScanSource>> ScansWithDepth(Visit& visit, Progress& progress) {
  if (dynamic_cast<const DepthScans*>(visit.scans.get()) != nullptr) return visit.scans;
  REVISIT_ASSIGN(const auto scans, DepthScans::Open(visit, progress));
  const std::vector<ScanHeader>& headers = visit.scans->headers();
  for (size_t scan = 0; scan < headers.size(); ++scan) scans->Add(scan, headers[scan]);
  return {scans};
}

Result<Visit> VisitOfKeyframes(Visit& visit, const Odometry& odometry, Progress& progress) {
  REVISIT_ASSIGN(const auto scans, DepthScans::Open(visit, progress));
  for (const Keyframe& keyframe : odometry.keyframes) {
    ScanHeader header = visit.scans->headers()[odometry.scans[keyframe.pair]];
    header.T_session_body = odometry.T_session_sensor[keyframe.pair] *
                            scans->sensors()[header.sensor].T_body_sensor.inverse();
    scans->Add(odometry.scans[keyframe.pair], header);
  }
  return Visit{.name = visit.name,
               .scans = scans,
               .layers = std::make_shared<MemoryLayerStore>(),
               .initial_T_site_session = visit.initial_T_site_session,
               .scans_with_depth = ScansWithDepth};
}

}  // namespace revisit::stereo
