#include "algorithms/stereo/depth_scans.h"

#include <algorithm>

#include "algorithms/stereo/depth_layer.h"

namespace revisit::stereo {
namespace {

class DepthScans : public ScanSource {
 public:
  // With no scans yet.
  static Result<std::shared_ptr<DepthScans>> Open(Session& session, Progress& progress) {
    REVISIT_TRY(EnsureDepthLayers(session, progress));
    auto opened = std::make_shared<DepthScans>();
    opened->given_ = session.scans;
    opened->layers_ = session.layers;
    opened->sensors_ = session.scans->sensors();
    for (int index = 0; Sensor & sensor : opened->sensors_) {
      std::vector<std::string>& names = opened->record_names_.emplace_back();
      if (sensor.kind == SensorKind::kStereoCamera) {
        REVISIT_ASSIGN(sensor, DepthSensorOf(sensor));
        REVISIT_ASSIGN(auto stored, session.layers->Find(DepthKey(index)));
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

Result<std::shared_ptr<const ScanSource>> ScansWithDepth(Session& session, Progress& progress) {
  if (dynamic_cast<const DepthScans*>(session.scans.get()) != nullptr) return session.scans;
  REVISIT_ASSIGN(const auto scans, DepthScans::Open(session, progress));
  const std::vector<ScanHeader>& headers = session.scans->headers();
  for (size_t scan = 0; scan < headers.size(); ++scan) scans->Add(scan, headers[scan]);
  return {scans};
}

Result<Session> SessionOfKeyframes(Session& session, const Odometry& odometry, Progress& progress) {
  REVISIT_ASSIGN(const auto scans, DepthScans::Open(session, progress));
  for (const Keyframe& keyframe : odometry.keyframes) {
    ScanHeader header = session.scans->headers()[odometry.scans[keyframe.pair]];
    header.T_session_body = odometry.T_session_sensor[keyframe.pair] *
                            scans->sensors()[header.sensor].T_body_sensor.inverse();
    scans->Add(odometry.scans[keyframe.pair], header);
  }
  return Session{.name = session.name,
                 .scans = scans,
                 .layers = std::make_shared<MemoryLayerStore>(),
                 .initial_T_site_session = session.initial_T_site_session,
                 .placement = session.placement,
                 .scans_with_depth = ScansWithDepth};
}

}  // namespace revisit::stereo
