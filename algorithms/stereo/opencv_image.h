#pragma once

#include <opencv2/core.hpp>

#include "algorithms/imaging/image.h"

namespace revisit::stereo {

// A matrix that shares the image's pixels. OpenCV has no type for one that may only be read.
template <typename Pixel>
cv::Mat_<Pixel> AsMat(const Image<Pixel>& image) {
  return {image.height, image.width, const_cast<Pixel*>(image.pixels.data())};
}

// The image at a standard mean and contrast, which undoes most of a change of exposure.
inline cv::Mat Standardised(const cv::Mat& grey) {
  constexpr double kContrast = 45;
  constexpr double kHighestGain = 8;
  cv::Scalar mean;
  cv::Scalar spread;
  cv::meanStdDev(grey, mean, spread);
  const double gain = kContrast / std::max(spread[0], kContrast / kHighestGain);
  cv::Mat standard;
  grey.convertTo(standard, CV_8U, gain, 120 - gain * mean[0]);
  return standard;
}

}  // namespace revisit::stereo
