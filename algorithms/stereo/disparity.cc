#include "algorithms/stereo/disparity.h"

#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "algorithms/geometry/statistics.h"
#include "algorithms/stereo/opencv_image.h"

namespace revisit::stereo {
namespace {

using FloatMat = cv::Mat_<float>;

constexpr int kBlockPx = 5;
constexpr int kWindowPx = 7;               // Of the refinement.
constexpr float kLeastCorrelation = 0.5f;  // Of the two windows' gradients along the row.
constexpr float kLargestStepPx = 0.75f;

FloatMat SemiGlobal(const cv::Mat& left, const cv::Mat& right, double largest_px) {
  const int range_px = 16 * static_cast<int>(largest_px / 16 + 1);
  const int speckle_px = static_cast<int>(left.total() / 2000);
  const auto matcher = cv::StereoSGBM::create(
      0, range_px, kBlockPx, 8 * Square(kBlockPx), 48 * Square(kBlockPx), /*disp12MaxDiff=*/1,
      /*preFilterCap=*/31, /*uniquenessRatio=*/10, speckle_px, /*speckleRange=*/1,
      cv::StereoSGBM::MODE_SGBM_3WAY);
  // OpenCV gives up on the columns that could not have the largest disparity.
  const auto padded = [&](const cv::Mat& image) {
    cv::Mat wider;
    cv::copyMakeBorder(image, wider, 0, 0, range_px, 0, cv::BORDER_REPLICATE);
    return wider;
  };
  cv::Mat sixteenths;
  matcher->compute(padded(left), padded(right), sixteenths);
  FloatMat disparity_px;
  sixteenths.colRange(range_px, sixteenths.cols).convertTo(disparity_px, CV_32F, 1.0 / 16);
  return disparity_px;
}

// Matching costs as much as its range is wide, so a small copy tells what range is needed.
double LargestDisparityPx(const cv::Mat& left, const cv::Mat& right) {
  const int shrink = std::clamp(std::min(left.cols / 160, left.rows / 32), 1, 8);
  const auto small = [&](const cv::Mat& image) {
    cv::Mat shrunk;
    cv::resize(image, shrunk, {}, 1.0 / shrink, 1.0 / shrink, cv::INTER_AREA);
    return shrunk;
  };
  const FloatMat coarse_px = SemiGlobal(small(left), small(right), left.cols / 3.0 / shrink);
  std::vector<float> found_px;
  for (int y = 0; y < coarse_px.rows; ++y) {
    for (int x = 0; x < coarse_px.cols; ++x) {
      if (coarse_px(y, x) > 0 && coarse_px(y, x) < x) found_px.push_back(coarse_px(y, x));
    }
  }
  return shrink * (1.1 * Quantile(std::move(found_px), 0.997) + 1);
}

FloatMat WindowMean(const cv::Mat& values) {
  FloatMat mean;
  cv::blur(values, mean, {kWindowPx, kWindowPx});
  return mean;
}

FloatMat Smoothed(const cv::Mat& grey) {
  FloatMat smooth;
  grey.convertTo(smooth, CV_32F);
  cv::GaussianBlur(smooth, smooth, {3, 3}, 0);
  return smooth;
}

FloatMat SlopeAlongRows(const FloatMat& image) {
  FloatMat slope;
  cv::Sobel(image, slope, CV_32F, 1, 0, 1, 0.5);
  return slope;
}

// The disparities with their steps evened out, except across the edge of a surface.
FloatMat Evened(const FloatMat& disparity_px) {
  FloatMat known;
  cv::threshold(disparity_px, known, 0, 1, cv::THRESH_BINARY);
  FloatMat even_px = WindowMean(disparity_px.mul(known));
  cv::divide(even_px, WindowMean(known) + 1e-6, even_px);
  disparity_px.copyTo(even_px, cv::abs(even_px - disparity_px) > kLargestStepPx);
  return even_px;
}

// The right image as the left camera would see it.
FloatMat Warped(const FloatMat& right, const FloatMat& disparity_px) {
  FloatMat warped(right.size());
  for (int y = 0; y < right.rows; ++y) {
    for (int x = 0; x < right.cols; ++x) {
      const float from = std::clamp(x - disparity_px(y, x), 0.0f, right.cols - 1.01f);
      const float* const at = &right(y, static_cast<int>(from));
      warped(y, x) = at[0] + (from - std::floor(from)) * (at[1] - at[0]);
    }
  }
  return warped;
}

// Semi-global matching favours whole pixels, and spreads surfaces into the sky and over blank
// walls. So each match takes one step of Lucas and Kanade's method, and must correlate.
Image<float> Refined(const FloatMat& left, const FloatMat& right, const FloatMat& matched_px) {
  const FloatMat even_px = Evened(matched_px);
  const FloatMat warped = Warped(right, even_px);
  const FloatMat own = SlopeAlongRows(left);
  const FloatMat other = Warped(SlopeAlongRows(right), even_px);
  const FloatMat slope = 0.5 * (own + other);
  FloatMat error = warped - left;
  error -= WindowMean(error);
  const FloatMat pull = WindowMean(slope.mul(error));
  const FloatMat shared = WindowMean(own.mul(other));
  const FloatMat energy = WindowMean(slope.mul(slope));

  Image<float> disparity_px(left.cols, left.rows);
  for (int y = 0; y < left.rows; ++y) {
    for (int x = 0; x < left.cols; ++x) {
      const float mean_square = 2 * energy(y, x) - shared(y, x);  // Of the two slopes.
      if (matched_px(y, x) <= 0 || matched_px(y, x) > x - kWindowPx / 2.0f ||
          shared(y, x) <= kLeastCorrelation * mean_square + 0.01f) {
        continue;
      }
      const float step_px = pull(y, x) / energy(y, x);
      if (std::abs(step_px) < 2 * kLargestStepPx) {
        disparity_px(x, y) = std::max(even_px(y, x) + step_px, 0.0f);
      }
    }
  }
  return disparity_px;
}

}  // namespace

Image<float> MatchStereo(const Image<uint8_t>& left, const Image<uint8_t>& right) {
  const cv::Mat own = Standardised(AsMat(left));
  const cv::Mat other = Standardised(AsMat(right));
  return Refined(Smoothed(own), Smoothed(other),
                 SemiGlobal(own, other, LargestDisparityPx(own, other)));
}

}  // namespace revisit::stereo
