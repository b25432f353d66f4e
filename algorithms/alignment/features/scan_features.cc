#include "algorithms/alignment/features/scan_features.h"

#include <map>
#include <opencv2/features2d.hpp>
#include <opencv2/imgproc.hpp>

#include "algorithms/alignment/features/depth_interpolation.h"
#include "algorithms/layers/views/decoded_scan.h"

namespace revisit::features {
namespace {

constexpr int kWidestImagePx = 320;  // SIFT doubles it. More detail costs much and adds little.
constexpr int kFeaturesPerImage = 400;
constexpr float kMatchRatio = 0.6f;
constexpr int kDescriptorBytes = sizeof(Feature::descriptor);

// Adds the image's features. depth_at(pixel) gives a feature's depth, or nothing.
template <typename DepthAt>
void AddFeatures(Image<Rgb>& image, const MountedCamera& mounted, DepthAt depth_at,
                 std::vector<Feature>& features) {
  cv::Mat grey;
  cv::cvtColor(cv::Mat(image.height, image.width, CV_8UC3, image.pixels.data()), grey,
               cv::COLOR_RGB2GRAY);
  if (grey.cols > kWidestImagePx) {
    const double shrink = 1.0 * kWidestImagePx / grey.cols;
    cv::resize(grey, grey, {kWidestImagePx, std::max<int>(1, std::lround(shrink * grey.rows))}, 0,
               0, cv::INTER_AREA);
  }
  std::vector<cv::KeyPoint> keypoints;
  cv::Mat descriptors;
  // Half the usual contrast threshold, since rooms are plain. The strongest features are kept.
  cv::SIFT::create(kFeaturesPerImage, 3, 0.02, 10, 1.6, CV_8U)
      ->detectAndCompute(grey, cv::noArray(), keypoints, descriptors);

  const PinholeCamera& camera = mounted.camera;
  for (int i = 0; i < std::ssize(keypoints); ++i) {
    const Eigen::Vector2f pixel((keypoints[i].pt.x + 0.5f) * camera.width_px / grey.cols - 0.5f,
                                (keypoints[i].pt.y + 0.5f) * camera.height_px / grey.rows - 0.5f);
    const Eigen::Vector3d ray((pixel.x() - camera.cx_px) / camera.fx_px,
                              (pixel.y() - camera.cy_px) / camera.fy_px, 1);
    Feature& feature = features.emplace_back();
    Eigen::Vector3f::Map(feature.point_m.data()) =
        (mounted.T_sensor_camera * (ray * static_cast<double>(depth_at(pixel).value_or(NAN))))
            .template cast<float>();
    std::copy_n(descriptors.ptr<uint8_t>(i), kDescriptorBytes, feature.descriptor.begin());
  }
}

// A depth camera's own reading, unless the pixel is at an edge or a hole.
std::optional<float> DenseDepthM(const Image<float>& depth_m, const Eigen::Vector2f& pixel) {
  const int x = std::lround(pixel.x());
  const int y = std::lround(pixel.y());
  if (!depth_m.Contains(x - 1, y - 1) || !depth_m.Contains(x + 1, y + 1)) return std::nullopt;
  const auto [nearest_m, farthest_m] = std::minmax(
      {depth_m(x, y), depth_m(x - 1, y), depth_m(x + 1, y), depth_m(x, y - 1), depth_m(x, y + 1)});
  return farthest_m < 1.1f * nearest_m ? std::optional(depth_m(x, y)) : std::nullopt;
}

cv::Mat DescriptorsOf(const std::vector<Feature>& features) {
  cv::Mat descriptors(static_cast<int>(features.size()), kDescriptorBytes, CV_32F);
  for (int i = 0; i < descriptors.rows; ++i)
    std::ranges::copy(features[i].descriptor, descriptors.ptr<float>(i));
  return descriptors;
}

}  // namespace

Result<std::vector<Feature>> ExtractFeatures(const Sensor& sensor, ScanData data) {
  std::vector<Feature> features;
  if (const auto* frame = std::get_if<DepthFrame>(&data); frame != nullptr && frame->colour) {
    REVISIT_ASSIGN(const Image<float> depth_m, DecodeSensorDepth(sensor, *frame));
    REVISIT_ASSIGN(Image<Rgb> image, DecodeSensorColour(sensor, *frame, kWidestImagePx));
    AddFeatures(
        image, {*sensor.camera},
        [&](const Eigen::Vector2f& pixel) { return DenseDepthM(depth_m, pixel); }, features);
  } else if (auto* cloud = std::get_if<PointCloud>(&data)) {
    REVISIT_TRY(CheckCloudImages(sensor, *cloud));
    DropInvalidPoints(sensor, *cloud);
    for (size_t i = 0; i < cloud->images.size(); ++i) {
      const MountedCamera& mounted = sensor.mounted_cameras[i];
      REVISIT_ASSIGN(Image<Rgb> image, DecodeCameraImage(mounted.camera, cloud->images[i]));
      const std::vector<ProjectedPoint> readings = ProjectVisible(mounted, *cloud);
      AddFeatures(
          image, mounted,
          [&](const Eigen::Vector2f& pixel) { return InterpolateDepthM(image, readings, pixel); },
          features);
    }
  }
  return features;
}

std::vector<FeatureMatch> MatchFeatures(const std::vector<Feature>& a,
                                        const std::vector<Feature>& b) {
  if (a.empty() || b.size() < 2) return {};
  std::vector<std::vector<cv::DMatch>> nearest;
  cv::BFMatcher(cv::NORM_L2).knnMatch(DescriptorsOf(a), DescriptorsOf(b), nearest, 2);
  std::map<int, cv::DMatch> best_for_b;
  for (const std::vector<cv::DMatch>& two : nearest) {
    if (two[0].distance >= kMatchRatio * two[1].distance) continue;
    cv::DMatch& best = best_for_b.try_emplace(two[0].trainIdx, two[0]).first->second;
    best = std::min(best, two[0]);
  }
  std::vector<FeatureMatch> matches;
  for (const auto& [in_b, match] : best_for_b) {
    matches.push_back({static_cast<uint32_t>(match.queryIdx), static_cast<uint32_t>(in_b)});
  }
  return matches;
}

}  // namespace revisit::features
