#include "algorithms/site/history/photo.h"

#include "algorithms/geometry/statistics.h"
#include "algorithms/imaging/codec.h"
#include "algorithms/layers/views/decoded_scan.h"

namespace revisit::history {
namespace {

struct Shot {
  size_t scan = 0;
  size_t camera = 0;  // Among a lidar's mounted ones.
  Eigen::AlignedBox2d frame;
  double nearest_m = INFINITY;  // The depth of the box's nearest corner.
  double merit = 0;
};

std::optional<Shot> Aim(const PinholeCamera& camera, const Eigen::Isometry3d& T_site_camera,
                        const Eigen::AlignedBox3d& box_m) {
  const Eigen::Isometry3d T_camera_site = T_site_camera.inverse();
  Shot shot;
  Eigen::AlignedBox2d whole;
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Vector3d at_m =
        T_camera_site * box_m.corner(static_cast<Eigen::AlignedBox3d::CornerType>(corner));
    if (at_m.z() < 0.05) return std::nullopt;
    shot.nearest_m = std::min(shot.nearest_m, at_m.z());
    whole.extend(
        Eigen::Vector2d((camera.fx_px * at_m.x() / at_m.z() + camera.cx_px) / camera.width_px,
                        (camera.fy_px * at_m.y() / at_m.z() + camera.cy_px) / camera.height_px));
  }
  shot.frame = whole.intersection({Eigen::Vector2d::Zero(), Eigen::Vector2d::Ones()});
  if (shot.frame.isEmpty() || shot.frame.volume() <= 0.25 * whole.volume()) return std::nullopt;
  const double off_center = (whole.center() - Eigen::Vector2d(0.5, 0.5)).norm();
  shot.merit = std::sqrt(std::min(shot.frame.volume(), 0.2)) *
               std::pow(shot.frame.volume() / whole.volume(), 4) * (1.2 - off_center);
  return shot;
}

std::vector<Shot> ShotsOf(const Session& session, const Eigen::AlignedBox3d& box_m) {
  std::vector<Shot> shots;
  for (size_t scan = 0; scan < session.scans->headers().size(); ++scan) {
    const Sensor& sensor = session.scans->sensors()[session.scans->headers()[scan].sensor];
    const std::vector<MountedCamera> cameras =
        sensor.camera ? std::vector<MountedCamera>{{*sensor.camera}} : sensor.mounted_cameras;
    for (size_t i = 0; i < cameras.size(); ++i) {
      const Eigen::Isometry3d pose =
          session.alignment.value().T_site_sensor[scan] * cameras[i].T_sensor_camera;
      if (std::optional<Shot> shot = Aim(cameras[i].camera, pose, box_m)) {
        shot->scan = scan;
        shot->camera = i;
        shots.push_back(*shot);
      }
    }
  }
  std::ranges::stable_sort(shots, std::greater{}, &Shot::merit);
  return shots;
}

// The share of the shot's frame in which nothing is nearer than the box.
Result<double> ClearShare(const Sensor& sensor, const ScanData& data, const Shot& shot) {
  const auto* frame = std::get_if<DepthFrame>(&data);
  if (frame == nullptr) return 1.0;
  REVISIT_ASSIGN(const Image<float> depth_m, DecodeSensorDepth(sensor, *frame));
  constexpr int kProbes = 8;
  int clear = 0;
  for (int i = 0; i < Square(kProbes); ++i) {
    const Eigen::Array2d step =
        (Eigen::Array2i(i % kProbes, i / kProbes).cast<double>() + 0.5) / kProbes;
    const Eigen::Array2d at = shot.frame.min().array() + step * shot.frame.sizes().array();
    const float seen_m = depth_m(static_cast<int>(at.x() * depth_m.width),
                                 static_cast<int>(at.y() * depth_m.height));
    clear += seen_m == 0 || seen_m > 0.9 * shot.nearest_m;
  }
  return static_cast<double>(clear) / Square(kProbes);
}

std::optional<EncodedImage> ImageOf(ScanData data, size_t camera) {
  if (auto* frame = std::get_if<DepthFrame>(&data)) return std::move(frame->colour);
  if (auto* pair = std::get_if<StereoPair>(&data)) return std::move(pair->left);
  std::vector<EncodedImage>& images = std::get<PointCloud>(data).images;
  return camera < images.size() ? std::optional(std::move(images[camera])) : std::nullopt;
}

}  // namespace

Result<std::optional<Photo>> FindPhoto(const Session& session, const Eigen::AlignedBox3d& box_m) {
  constexpr size_t kShotsTried = 8;
  constexpr double kLeastClearShare = 0.4;
  const std::vector<Shot> shots = ShotsOf(session, box_m);
  std::optional<Photo> best;
  double best_merit = 0;
  for (size_t i = 0; i < std::min(kShotsTried, shots.size()) && shots[i].merit > best_merit; ++i) {
    const Shot& shot = shots[i];
    REVISIT_ASSIGN(ScanData data, session.scans->Read(shot.scan));
    const Sensor& sensor = session.scans->sensors()[session.scans->headers()[shot.scan].sensor];
    REVISIT_ASSIGN(const double clear, ClearShare(sensor, data, shot));
    std::optional<EncodedImage> image = ImageOf(std::move(data), shot.camera);
    if (!image || clear < kLeastClearShare || shot.merit * Square(clear) <= best_merit) continue;
    best_merit = shot.merit * Square(clear);
    best = {shot.scan, *std::move(image), shot.frame};
  }
  if (best && best->image.encoding != ImageEncoding::kPng &&
      best->image.encoding != ImageEncoding::kJpeg) {
    REVISIT_ASSIGN(const Image<Rgb> pixels, DecodeColour(best->image));
    best->image = EncodeJpeg(pixels);
  }
  return best;
}

}  // namespace revisit::history
