#include "algorithms/simulation/town.h"

#include <fmt/format.h>

#include "algorithms/geometry/rotation.h"
#include "algorithms/simulation/random.h"

namespace revisit::simulation {
namespace {

constexpr double kSpeedMS = 4.2;
constexpr double kKnotM = 10;  // Between the control points of the route.
constexpr double kBlockM = 60;
constexpr double kLotM = 19;  // From the middle of a street to the middle of a lot.

Material Masonry(Random& random) {
  const auto grey = static_cast<uint8_t>(random.Uniform(110, 170));
  return {{grey, grey, grey}, 0.3F, static_cast<float>(random.Uniform(0.045, 0.06))};
}

Object Building(std::string name, const Eigen::Vector2d& lot_m, double tallest_m, Random& random) {
  const Eigen::Vector3d size_m{random.Uniform(12, 17), random.Uniform(12, 17),
                               random.Uniform(9, tallest_m)};
  const Material material = Masonry(random);
  return Box(std::move(name), size_m, material)
      .At({lot_m.x(), lot_m.y(), 0}, random.Uniform(-0.1, 0.1));
}

// Four streets each way, which cross at (-10, 0) and every 60 m from there.
Scene Streets(Random& random) {
  Scene scene{
      .objects = {Box("ground", {240, 240, 1}, {{115, 115, 115}, 0.3F, 0.05F}).At({80, 90, -1})}};
  for (int crossing = 0; crossing < 16; ++crossing) {
    const int row = crossing / 4;
    const Eigen::Vector2d middle_m(kBlockM * (crossing % 4) - 10, kBlockM * row);
    for (const Eigen::Array2d& side : {Eigen::Array2d(1, 1), {1, -1}, {-1, 1}, {-1, -1}}) {
      const Eigen::Vector2d lot_m = middle_m + (kLotM * side).matrix();
      scene.objects.push_back(
          Building(fmt::format("building{:+}{:+}", lot_m.x(), lot_m.y()), lot_m, 30, random));
      const bool along_x = side.prod() > 0;
      const double along_m = random.Uniform(12, 26);
      const Eigen::Vector2d kerb_m =
          middle_m +
          (side * (along_x ? Eigen::Array2d(along_m, 6) : Eigen::Array2d(6, along_m))).matrix();
      const Eigen::Vector3d size_m(along_x ? 5 : 2, along_x ? 2 : 5, random.Uniform(1.5, 2.6));
      scene.objects.push_back(
          Box(fmt::format("van-{}", scene.objects.size()), size_m, Masonry(random))
              .At({kerb_m.x(), kerb_m.y(), 0}));
    }
  }
  return scene;
}

// The control point with this number. The lap starts at the origin, and comes back to it.
Eigen::Vector2d Knot(int number) {
  const Eigen::Vector2d corners_m[] = {{-10, 0},  {170, 0},   {170, 120}, {50, 120},
                                       {50, 180}, {-10, 180}, {-10, 0}};
  if (number < 0) return {kKnotM * number, 0};
  double left_m = std::fmod(kKnotM * (number + 1), 720);
  for (size_t leg = 0;; ++leg) {
    const Eigen::Vector2d span_m = corners_m[leg + 1] - corners_m[leg];
    if (left_m <= span_m.norm()) return corners_m[leg] + left_m * span_m.normalized();
    left_m -= span_m.norm();
  }
}

// Starts from a hover, climbs, and sways as it follows a cubic B-spline.
Eigen::Isometry3d RoutePose(double time_s, double height_m, const Eigen::Vector3d& phases) {
  const double knots = kSpeedMS * (time_s - 2 * std::tanh(time_s / 2)) / kKnotM;
  const auto first = static_cast<int>(std::floor(knots));
  const double t = knots - first, s = 1 - t;
  Eigen::Matrix<double, 2, 4> knots_m;
  knots_m << Knot(first - 1), Knot(first), Knot(first + 1), Knot(first + 2);
  const Eigen::Vector2d place_m =
      knots_m *
      Eigen::Vector4d(s * s * s, 3 * t * t * (t - 2) + 4, 3 * s * s * (s - 2) + 4, t * t * t) / 6;
  const Eigen::Vector2d ahead =
      knots_m * Eigen::Vector4d(-s * s, t * (3 * t - 4), s * (4 - 3 * s), t * t);
  const double climbed = std::pow(std::tanh(time_s / (2 + height_m / 3)), 2);
  const Eigen::Array3d sway = (phases.array() + time_s * Eigen::Array3d(1.3, 0.9, 0.5)).sin();

  Eigen::Isometry3d pose(Eigen::Translation3d(place_m.x(), place_m.y() + 0.5 * sway.z(),
                                              1 + climbed * (height_m - 1 + 0.3 * sway.y())));
  pose.linear() = RotationOfTurn({0, 0, std::atan2(ahead.y(), ahead.x()) + 0.06 * sway.z()}) *
                  RotationOfTurn({0.05 * sway.x(), 0.03 * sway.y(), 0});
  return pose;
}

}  // namespace

Town MakeTown(const TownOptions& options) {
  Random random(options.seed);
  const double side_m = options.seed % 2 == 1 ? kLotM : -kLotM;
  const auto name_at = [](double x_m, double y_m) {
    return fmt::format("building{:+}{:+}", x_m, y_m);
  };
  Scene common = Streets(random);
  common = common.Without(name_at(31, -side_m)).Without(name_at(69, side_m));
  const Object removed = Building("old-building", {69, side_m}, 14, random);
  Scene flown = common.With(Building("new-building", {31, -side_m}, 14, random));
  if (options.variant == TownVariant::kDark) flown.light.gain *= 0.2F;
  if (options.variant == TownVariant::kMirror) {
    const Object& bearer = *common.Find(name_at(91, -side_m));
    Object on_wall = Box("mirror-on-wall", {10, 0.1, 8});
    on_wall.T_world_object =
        bearer.T_world_object *
        Eigen::Translation3d(0, std::copysign(bearer.parts[0].size_m.y() / 2, side_m), 0.5);
    flown = flown.With(on_wall).With(Box("mirror-on-ground", {11, 11, 0.05}).At({69, side_m, 0}));
  }
  const Eigen::Vector3d phases{random.Uniform(0, 6.3), random.Uniform(0, 6.3),
                               random.Uniform(0, 6.3)};
  const auto route = [phases, height_m = options.height_m](double time_s) {
    return RoutePose(time_s, height_m, phases);
  };
  const auto pairs = static_cast<int>(std::lround(options.duration_s * options.camera.rate_hz));
  return {common.With(removed),
          Flight({std::move(flown), options.camera, route, pairs, options.seed})};
}

}  // namespace revisit::simulation
