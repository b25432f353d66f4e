#pragma once

#include <Eigen/Core>
#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "algorithms/model/sensor.h"

namespace revisit::formats {

// A camera with any of OpenCV's lens models. A slope is a ray given as x / z and y / z.
struct Lens {
  PinholeCamera camera;
  std::array<double, 7> higher_terms{};  // k4 k5 k6 of the rational model, and s1 to s4.
  bool is_fisheye = false;               // Then the camera's distortion is Kannala and Brandt's.

  // Takes a model by any of its names, with its coefficients in OpenCV's order. False, and nothing
  // changes, if it is not known.
  bool SetDistortion(std::string_view model, std::span<const double> coefficients);

  // Whether `camera` alone describes it, so that a server can take its images as they are.
  bool IsPlain() const { return !is_fisheye && higher_terms == decltype(higher_terms){}; }
  bool Distorts() const { return !IsPlain() || camera.distortion != decltype(camera.distortion){}; }

  Eigen::Array2d PixelOf(const Eigen::Array2d& slope) const;

  // Nothing if no ray in front of the camera reaches the pixel.
  std::optional<Eigen::Array2d> SlopeOf(const Eigen::Array2d& pixel) const;

  // Beyond this slope the model folds back, and PixelOf() means nothing.
  double WidestSlope() const;

  // The same lens, for images of the same view at another size.
  Lens Resized(int width_px, int height_px) const;
};

}  // namespace revisit::formats
