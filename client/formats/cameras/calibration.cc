#include "client/formats/cameras/calibration.h"

#include <fmt/format.h>

#include <cmath>

namespace revisit::formats {
namespace {

Status CheckPrincipalPoint(const PinholeCamera& camera) {
  constexpr double kMaxOffCentre = 0.3;  // A share of the image's side.
  if (std::abs(camera.cx_px / camera.width_px - 0.5) < kMaxOffCentre &&
      std::abs(camera.cy_px / camera.height_px - 0.5) < kMaxOffCentre) {
    return {};
  }
  return InvalidArgument(
      fmt::format("its principal point ({}, {}) is far from the middle of the {}x{} images. Give "
                  "the intrinsics of that resolution",
                  camera.cx_px, camera.cy_px, camera.width_px, camera.height_px));
}

// Some drivers mark the valid pixels with a region, and send the whole image all the same.
bool IsCropped(const Calibration& calibration, int width_px, int height_px) {
  const PinholeCamera& whole = calibration.raw.camera;
  return calibration.region.width_px > 0 && calibration.region.height_px > 0 &&
         (width_px != whole.width_px / calibration.binning.x() ||
          height_px != whole.height_px / calibration.binning.y());
}

}  // namespace

Result<Lens> FitToImage(const Calibration& calibration, int width_px, int height_px,
                        bool is_rectified) {
  Lens lens = calibration.raw;
  if (is_rectified) {
    lens = {calibration.rectified.value_or(lens.camera)};
    lens.camera.distortion = {};
  }
  PinholeCamera& camera = lens.camera;
  if (!(camera.fx_px > 0 && camera.fy_px > 0 && std::isfinite(camera.fx_px * camera.fy_px)))
    return InvalidArgument("its focal lengths must be positive. Calibrate the camera");
  if (camera.width_px <= 0 || camera.height_px <= 0) {
    camera.width_px = width_px;
    camera.height_px = height_px;
  }
  const PinholeCamera whole = camera;
  if (IsCropped(calibration, width_px, height_px)) {
    camera.cx_px -= calibration.region.left_px;
    camera.cy_px -= calibration.region.top_px;
    camera.width_px = calibration.region.width_px;
    camera.height_px = calibration.region.height_px;
  }
  const auto has_proportions = [&](double stretch) {
    return std::abs(stretch * camera.height_px * width_px / camera.width_px - height_px) <= 1;
  };
  if (!has_proportions(1) &&
      !has_proportions(1.0 * calibration.binning.x() / calibration.binning.y())) {
    return InvalidArgument(fmt::format("it is for {}x{} images, and the images are {}x{}",
                                       camera.width_px, camera.height_px, width_px, height_px));
  }
  REVISIT_TRY(CheckPrincipalPoint(whole));
  return lens.Resized(width_px, height_px);
}

}  // namespace revisit::formats
