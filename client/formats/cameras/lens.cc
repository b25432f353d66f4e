#include "client/formats/cameras/lens.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// As ROS, Kalibr and the RealSense SDK spell them.
constexpr std::string_view kRadialModels[] = {"",
                                              "none",
                                              "plumb_bob",
                                              "rational_polynomial",
                                              "radial-tangential",
                                              "radtan",
                                              "brown conrady",
                                              "inverse brown conrady",
                                              "modified brown conrady"};
constexpr std::string_view kFisheyeModels[] = {"equidistant", "equi", "fisheye", "kannala brandt4",
                                               "kannala_brandt"};

// Where the ray would lie in an image whose focal length is 1.
Eigen::Array2d Bent(const Lens& lens, const Eigen::Array2d& slope) {
  const double r2 = slope.square().sum();
  if (lens.is_fisheye) {
    const auto& k = lens.camera.distortion;
    const double angle_rad = std::atan(std::sqrt(r2));
    const double a2 = angle_rad * angle_rad;
    const double radius = angle_rad * (1 + a2 * (k[0] + a2 * (k[1] + a2 * (k[2] + a2 * k[3]))));
    return slope * (r2 > 0 ? radius / std::sqrt(r2) : 1);
  }
  const auto [k1, k2, p1, p2, k3] = lens.camera.distortion;
  const auto [k4, k5, k6, s1, s2, s3, s4] = lens.higher_terms;
  const double radial =
      (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
  const double x = slope.x(), y = slope.y();
  return {x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x) + r2 * (s1 + r2 * s2),
          y * radial + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y + r2 * (s3 + r2 * s4)};
}

}  // namespace

bool Lens::SetDistortion(std::string_view model, std::span<const double> coefficients) {
  const std::string name = Lower(model);
  const bool fisheye = std::ranges::count(kFisheyeModels, name) > 0;
  const bool radial = std::ranges::count(kRadialModels, name) > 0;
  const size_t known = fisheye ? 4 : radial ? camera.distortion.size() + higher_terms.size() : 0;
  while (!coefficients.empty() && coefficients.back() == 0)
    coefficients = coefficients.first(coefficients.size() - 1);
  if (coefficients.size() > known ||
      !std::ranges::all_of(coefficients, [](double k) { return std::isfinite(k); })) {
    return false;
  }
  *this = {.camera = camera, .is_fisheye = fisheye};
  camera.distortion = {};
  const size_t lower = std::min(coefficients.size(), camera.distortion.size());
  std::ranges::copy(coefficients.first(lower), camera.distortion.begin());
  std::ranges::copy(coefficients.subspan(lower), higher_terms.begin());
  return true;
}

Eigen::Array2d Lens::PixelOf(const Eigen::Array2d& slope) const {
  return Bent(*this, slope) * Eigen::Array2d(camera.fx_px, camera.fy_px) +
         Eigen::Array2d(camera.cx_px, camera.cy_px);
}

std::optional<Eigen::Array2d> Lens::SlopeOf(const Eigen::Array2d& pixel) const {
  constexpr int kNewtonSteps = 20;
  constexpr double kStep = 1e-6, kNearEnough = 1e-7;
  const Eigen::Array2d wanted((pixel.x() - camera.cx_px) / camera.fx_px,
                              (pixel.y() - camera.cy_px) / camera.fy_px);
  Eigen::Array2d slope = wanted;
  for (int step = 0; step < kNewtonSteps; ++step) {
    const Eigen::Array2d bent = Bent(*this, slope);
    if ((bent - wanted).matrix().norm() < kNearEnough) return slope;
    Eigen::Matrix2d jacobian;
    jacobian.col(0) = (Bent(*this, slope + Eigen::Array2d(kStep, 0)) - bent) / kStep;
    jacobian.col(1) = (Bent(*this, slope + Eigen::Array2d(0, kStep)) - bent) / kStep;
    if (!(jacobian.determinant() > 0)) break;
    slope += (jacobian.inverse() * (wanted - bent).matrix()).array();
  }
  return std::nullopt;
}

double Lens::WidestSlope() const {
  constexpr double kStepRad = 0.005;
  constexpr int kSteps = 310;  // To 89 degrees.
  double slope = 0, radius = 0;
  for (int step = 1; step <= kSteps; ++step) {
    const double wider = std::tan(step * kStepRad);
    const double reached = (Bent(*this, {wider, 0}) - Bent(*this, {-wider, 0})).x();
    if (!(reached > radius)) break;
    slope = wider;
    radius = reached;
  }
  return slope;
}

Lens Lens::Resized(int width_px, int height_px) const {
  const double across = 1.0 * width_px / camera.width_px, down = 1.0 * height_px / camera.height_px;
  Lens resized = *this;
  resized.camera = {width_px,
                    height_px,
                    camera.fx_px * across,
                    camera.fy_px * down,
                    camera.cx_px * across + (across - 1) / 2,
                    camera.cy_px * down + (down - 1) / 2,
                    camera.distortion};
  return resized;
}

}  // namespace revisit::formats
