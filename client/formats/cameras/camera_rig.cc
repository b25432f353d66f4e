#include "client/formats/cameras/camera_rig.h"

#include "client/formats/cameras/register_colour.h"
#include "client/formats/cameras/undistortion.h"

namespace revisit::formats {
namespace {

struct Conversion {
  CameraRig rig;
  Undistortion first;
  std::optional<Undistortion> right;
};

Status ConvertFrame(const Conversion& conversion, const Sensor& sensor, DepthFrame& frame) {
  const CameraRig& rig = conversion.rig;
  if (rig.first.Distorts()) {
    REVISIT_ASSIGN(frame.depth, conversion.first.OfDepth(frame.depth, sensor.depth_units_per_m));
  }
  if (!frame.colour) return {};
  REVISIT_ASSIGN(frame.colour,
                 RegisterColour(sensor, frame, rig.second.value_or(rig.first), rig.T_colour_depth));
  return {};
}

class PinholeScans : public ScanSource {
 public:
  explicit PinholeScans(std::shared_ptr<const ScanSource> recorded)
      : recorded_(std::move(recorded)), sensors_(recorded_->sensors()) {}

  void Convert(int index, const CameraRig& rig) {
    Sensor& sensor = sensors_.at(index);
    const bool is_stereo = sensor.kind == SensorKind::kStereoCamera;
    // The two images of a pair must keep one size.
    sensor.camera = is_stereo ? WithoutDistortion(rig.first) : WideEnoughFor(rig.first);
    Conversion conversion{rig, {rig.first, *sensor.camera}};
    if (is_stereo) {
      sensor.right_camera = WithoutDistortion(rig.second.value());
      conversion.right.emplace(*rig.second, *sensor.right_camera);
    }
    conversions_.emplace(index, std::move(conversion));
  }

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return recorded_->headers(); }

  Result<ScanData> Read(size_t index) const override {
    REVISIT_ASSIGN(ScanData data, recorded_->Read(index));
    const auto found = conversions_.find(headers()[index].sensor);
    if (found == conversions_.end()) return data;
    const Conversion& conversion = found->second;
    if (auto* pair = std::get_if<StereoPair>(&data)) {
      REVISIT_ASSIGN(pair->left, conversion.first.OfPicture(pair->left));
      REVISIT_ASSIGN(pair->right, conversion.right.value().OfPicture(pair->right));
    } else {
      REVISIT_TRY(ConvertFrame(conversion, sensors_[found->first], std::get<DepthFrame>(data)));
    }
    return data;
  }

 private:
  std::shared_ptr<const ScanSource> recorded_;
  std::vector<Sensor> sensors_;
  std::map<int, Conversion> conversions_;  // By sensor.
};

}  // namespace

bool IsSameView(const Lens& depth, const Lens& colour, const Eigen::Isometry3d& T_colour_depth) {
  constexpr double kSamePx = 0.5;
  if (!T_colour_depth.matrix().isIdentity(1e-4)) return false;
  const PinholeCamera& camera = depth.camera;
  const Lens scaled = colour.Resized(camera.width_px, camera.height_px);
  for (const double side : {-0.4, 0.4}) {
    const Eigen::Array2d slope(side * camera.width_px / camera.fx_px,
                               side * camera.height_px / camera.fy_px);
    if (((depth.PixelOf(slope) - scaled.PixelOf(slope)).abs() > kSamePx).any()) return false;
  }
  return true;
}

std::shared_ptr<const ScanSource> AsPinholeScans(std::shared_ptr<const ScanSource> recorded,
                                                 const std::map<int, CameraRig>& rigs) {
  const auto scans = std::make_shared<PinholeScans>(std::move(recorded));
  for (const auto& [index, rig] : rigs) {
    const bool is_stereo = scans->sensors().at(index).kind == SensorKind::kStereoCamera;
    if (!rig.first.IsPlain() || (rig.second && !(is_stereo && rig.second->IsPlain())))
      scans->Convert(index, rig);
  }
  return scans;
}

}  // namespace revisit::formats
