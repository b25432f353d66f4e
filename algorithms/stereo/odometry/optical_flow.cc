#include "algorithms/stereo/odometry/optical_flow.h"

#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "algorithms/stereo/opencv_image.h"

namespace revisit::stereo {

struct Pyramid::Levels {
  std::vector<cv::Mat> images;  // Each level, then its gradients.
};

namespace {

constexpr int kPatchPx = 15;
constexpr int kCoarsestLevel = 3;
constexpr float kRoundTripPx = 0.5f;

std::vector<cv::Point2f> ToPoints(std::span<const Eigen::Vector2f> pixels) {
  std::vector<cv::Point2f> points;
  for (const Eigen::Vector2f& pixel : pixels) points.emplace_back(pixel.x(), pixel.y());
  return points;
}

// `to` holds the guesses, and then the results.
std::vector<uint8_t> Flow(const std::vector<cv::Mat>& first, const std::vector<cv::Mat>& second,
                          const std::vector<cv::Point2f>& from, std::vector<cv::Point2f>& to,
                          int coarsest_level) {
  std::vector<uint8_t> found;
  cv::calcOpticalFlowPyrLK(
      first, second, from, to, found, cv::noArray(), {kPatchPx, kPatchPx}, coarsest_level,
      {cv::TermCriteria::COUNT + cv::TermCriteria::EPS, 20, 0.01}, cv::OPTFLOW_USE_INITIAL_FLOW);
  return found;
}

}  // namespace

Pyramid::Pyramid(const Image<uint8_t>& image) {
  const auto levels = std::make_shared<Levels>();
  cv::buildOpticalFlowPyramid(Standardised(AsMat(image)), levels->images, {kPatchPx, kPatchPx},
                              kCoarsestLevel);
  levels_ = levels;
}

std::vector<std::optional<Eigen::Vector2f>> Pyramid::Follow(
    std::span<const Eigen::Vector2f> pixels, const Pyramid& into,
    std::span<const Eigen::Vector2f> guesses) const {
  std::vector<std::optional<Eigen::Vector2f>> followed(pixels.size());
  if (pixels.empty()) return followed;
  const std::vector<cv::Point2f> start = ToPoints(pixels);
  std::vector<cv::Point2f> there = ToPoints(guesses);
  const auto went = Flow(levels_->images, into.levels_->images, start, there, kCoarsestLevel);
  std::vector<cv::Point2f> back = start;
  const auto came = Flow(into.levels_->images, levels_->images, there, back, 1);

  const cv::Mat& image = levels_->images.front();
  const cv::Rect2f inside(kPatchPx / 2.0f, kPatchPx / 2.0f, image.cols - kPatchPx,
                          image.rows - kPatchPx);
  for (size_t i = 0; i < pixels.size(); ++i) {
    if (went[i] && came[i] && inside.contains(there[i]) &&
        cv::norm(back[i] - start[i]) < kRoundTripPx) {
      followed[i].emplace(there[i].x, there[i].y);
    }
  }
  return followed;
}

std::vector<Eigen::Vector2f> Pyramid::FindCorners(std::span<const Eigen::Vector2f> taken,
                                                  int total) const {
  constexpr double kWeakestShare = 0.01;  // Of the strongest corner.
  if (std::ssize(taken) >= total) return {};
  // At half the size, noise makes fewer corners, and the search takes a quarter of the time.
  const cv::Mat& half = levels_->images[2];
  const int spacing_px = static_cast<int>(0.55 * std::sqrt(1.0 * half.total() / total)) + 1;
  cv::Mat vacant(half.size(), CV_8U, cv::Scalar(0));
  vacant(cv::Rect(kPatchPx / 2, kPatchPx / 2, half.cols - kPatchPx, half.rows - kPatchPx)) = 1;
  for (const cv::Point2f& point : ToPoints(taken)) {
    cv::circle(vacant, point / 2, spacing_px, 0, cv::FILLED);
  }
  std::vector<cv::Point2f> points;
  cv::goodFeaturesToTrack(half, points, total - static_cast<int>(taken.size()), kWeakestShare,
                          spacing_px, vacant);
  std::vector<Eigen::Vector2f> corners;
  for (const cv::Point2f& point : points) corners.emplace_back(2 * point.x, 2 * point.y);
  return corners;
}

}  // namespace revisit::stereo
