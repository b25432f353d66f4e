#include "algorithms/stereo/sensor_view.h"

#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/distortion.h"
#include "algorithms/imaging/grey.h"
#include "algorithms/stereo/temporal_filter.h"

namespace revisit::stereo {

IdealCamera ViewOf(const Rig& rig) {
  const IdealCamera& full = rig.camera;
  // Centred on the rig's view, so that little of that is lost.
  const Eigen::Vector2d middle_px = Eigen::Vector2d(full.width_px - 1, full.height_px - 1) / 2;
  const Eigen::Vector2d center_px =
      middle_px - full.focal_px * (rig.T_sensor_rig * full.RayOf(middle_px)).hnormalized();
  return {full.width_px / 2, full.height_px / 2, full.focal_px / 2, center_px.array() / 2 - 0.25};
}

Image<float> DisparityInView(const Image<float>& disparity_px, const Rig& rig) {
  const IdealCamera view = ViewOf(rig);
  const Eigen::Matrix3d R_rig_sensor = rig.T_sensor_rig.linear().transpose();
  Image<float> turned_px(view.width_px, view.height_px);
  for (int y = 0; y < view.height_px; ++y) {
    for (int x = 0; x < view.width_px; ++x) {
      const Eigen::Vector3d ray = R_rig_sensor * view.RayOf({x, y});
      if (ray.z() <= 0) continue;
      turned_px(x, y) = static_cast<float>(ray.z()) *
                        DisparityAt(disparity_px, rig.camera.PixelOf(ray).cast<float>());
    }
  }
  return turned_px;
}

Result<Image<Rgb>> ColourInView(const EncodedImage& left, const PinholeCamera& camera,
                                const Rig& rig) {
  const IdealCamera view = ViewOf(rig);
  REVISIT_ASSIGN(const Image<Rgb> given, DecodeColour(left, view.width_px));
  if (IsGrey(given)) return Image<Rgb>();

  const Eigen::Array2d scale(1.0 * given.width / camera.width_px,
                             1.0 * given.height / camera.height_px);
  Image<Rgb> colour(view.width_px, view.height_px);
  for (int y = 0; y < view.height_px; ++y) {
    for (int x = 0; x < view.width_px; ++x) {
      const Eigen::Array2d from =
          (DistortedPixel(camera, view.RayOf({x, y}).head<2>()) + 0.5) * scale;
      if ((from >= 0).all() && from.x() < given.width && from.y() < given.height) {
        colour(x, y) = given(static_cast<int>(from.x()), static_cast<int>(from.y()));
      }
    }
  }
  return colour;
}

}  // namespace revisit::stereo
