#include "algorithms/stereo/rectifier.h"

#include <fmt/format.h>

#include <opencv2/calib3d.hpp>
#include <opencv2/core/eigen.hpp>
#include <opencv2/imgproc.hpp>

#include "algorithms/geometry/stereo_limits.h"
#include "algorithms/imaging/grey.h"
#include "algorithms/stereo/opencv_image.h"

namespace revisit::stereo {

struct Rectifier::Maps {
  std::array<cv::Mat, 2> whole;  // By eye, in OpenCV's fixed-point form.
  std::array<cv::Mat, 2> fraction;
};

namespace {

constexpr int kNarrowestSidePx = 48;
constexpr double kWidestSquintRad = 0.5;

cv::Matx33d CameraMatrix(const PinholeCamera& camera, int shrink) {
  const auto center = [&](double px) { return (px + 0.5) / shrink - 0.5; };
  return {camera.fx_px / shrink,
          0,
          center(camera.cx_px),
          0,
          camera.fy_px / shrink,
          center(camera.cy_px),
          0,
          0,
          1};
}

bool ComesRectified(const Sensor& sensor) {
  const PinholeCamera& left = *sensor.camera;
  const PinholeCamera& right = *sensor.right_camera;
  const Eigen::Isometry3d& T_left_right = sensor.T_left_right;
  return CameraMatrix(left, 1) == CameraMatrix(right, 1) && left.fx_px == left.fy_px &&
         left.distortion == decltype(left.distortion){} && right.distortion == left.distortion &&
         T_left_right.linear().isIdentity(1e-7) &&
         T_left_right.translation().tail<2>().isZero(1e-7);
}

}  // namespace

Result<Rectifier> Rectifier::For(const Sensor& sensor) {
  REVISIT_TRY(ValidateSensor(sensor));
  const std::array cameras = {*sensor.camera, *sensor.right_camera};
  Rectifier made;
  made.given_size_px_ = {cameras[0].width_px, cameras[0].height_px};
  made.shrink_ = ShrinkOf(cameras[0]);
  const cv::Size size(cameras[0].width_px / made.shrink_, cameras[0].height_px / made.shrink_);
  if (std::min(size.width, size.height) < kNarrowestSidePx) {
    return InvalidArgument(fmt::format("images of {}x{} are too small for stereo matching",
                                       cameras[0].width_px, cameras[0].height_px));
  }
  if (Eigen::AngleAxisd(sensor.T_left_right.linear()).angle() > kWidestSquintRad) {
    return InvalidArgument("the two cameras look more than 28 degrees apart; check their poses");
  }
  const std::array matrices = {CameraMatrix(cameras[0], made.shrink_),
                               CameraMatrix(cameras[1], made.shrink_)};
  made.rig_ = {{size.width, size.height, matrices[0](0, 0), {matrices[0](0, 2), matrices[0](1, 2)}},
               sensor.T_left_right.translation().norm()};
  if (ComesRectified(sensor)) return made;

  cv::Mat T_right_left;
  cv::eigen2cv(Eigen::Matrix4d(sensor.T_left_right.inverse().matrix()), T_right_left);
  std::array<cv::Matx33d, 2> rotations;
  std::array<cv::Matx34d, 2> projections;
  cv::stereoRectify(matrices[0], cameras[0].distortion, matrices[1], cameras[1].distortion, size,
                    T_right_left(cv::Rect(0, 0, 3, 3)).clone(),
                    T_right_left(cv::Rect(3, 0, 1, 3)).clone(), rotations[0], rotations[1],
                    projections[0], projections[1], cv::noArray(), cv::CALIB_ZERO_DISPARITY,
                    /*alpha=*/0);
  const double zoom = projections[0](0, 0) / made.rig_.camera.focal_px;
  made.rig_.camera.focal_px = projections[0](0, 0);
  made.rig_.camera.center_px = {projections[0](0, 2), projections[0](1, 2)};
  made.rig_.T_sensor_rig.linear() = Eigen::Matrix3d(rotations[0].val);  // Read as its transpose.
  if (!(zoom > 0.25 && zoom < 4 && made.rig_.camera.center_px.allFinite())) {
    return InvalidArgument(
        "the calibration leaves the two cameras no common view; check their intrinsics, "
        "distortion and poses");
  }
  const auto maps = std::make_shared<Maps>();
  for (int eye = 0; eye < 2; ++eye) {
    cv::initUndistortRectifyMap(matrices[eye], cameras[eye].distortion, rotations[eye],
                                projections[eye], size, CV_16SC2, maps->whole[eye],
                                maps->fraction[eye]);
  }
  made.maps_ = maps;
  return made;
}

Result<Image<uint8_t>> Rectifier::Rectify(const StereoPair& pair, Eye eye) const {
  const EncodedImage& encoded = eye == Eye::kLeft ? pair.left : pair.right;
  const char* const name = eye == Eye::kLeft ? "the left image" : "the right image";
  if (Eigen::Vector2i(encoded.width_px, encoded.height_px) != given_size_px_) {
    return InvalidArgument(fmt::format("{} is {}x{}, but its camera is {}x{}", name,
                                       encoded.width_px, encoded.height_px, given_size_px_.x(),
                                       given_size_px_.y()));
  }
  Result<Image<uint8_t>> decoded = DecodeGrey(encoded);
  REVISIT_TRY(decoded.status().Within(name));
  Image<uint8_t> image = *std::move(decoded);
  const cv::Size size(rig_.camera.width_px, rig_.camera.height_px);
  if (shrink_ > 1) {
    Image<uint8_t> small(size.width, size.height);
    cv::resize(AsMat(image)(cv::Rect({}, size * shrink_)), AsMat(small), size, 0, 0,
               cv::INTER_AREA);
    image = std::move(small);
  }
  if (!maps_) return image;
  Image<uint8_t> rectified(size.width, size.height);
  cv::remap(AsMat(image), AsMat(rectified), maps_->whole[static_cast<int>(eye)],
            maps_->fraction[static_cast<int>(eye)], cv::INTER_LINEAR, cv::BORDER_REPLICATE);
  return rectified;
}

}  // namespace revisit::stereo
