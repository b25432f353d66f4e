#include "algorithms/simulation/solid.h"

#include <algorithm>
#include <cmath>

#include "algorithms/simulation/random.h"

namespace revisit::simulation {
namespace {

// The stretch of a ray that is inside a solid.
struct Stretch {
  float enter = -kNoHit;
  float leave = kNoHit;

  void ClipToSlab(float origin, float direction) {
    const float inverse = 1 / direction;
    const float a = (-1 - origin) * inverse, b = (1 - origin) * inverse;
    enter = std::max(enter, std::min(a, b));
    leave = std::min(leave, std::max(a, b));
  }

  // Works from the ray's nearest approach, which stays exact for a thin pole far away.
  void ClipToBall(const Eigen::Vector3f& origin, const Eigen::Vector3f& direction) {
    const float speed2 = std::max(direction.squaredNorm(), 1e-20F);
    const float nearest = -origin.dot(direction) / speed2;
    const float depth2 = 1 - (origin + nearest * direction).squaredNorm();
    const float half = depth2 < 0 ? -kNoHit : std::sqrt(depth2 / speed2);
    enter = std::max(enter, nearest - half);
    leave = std::min(leave, nearest + half);
  }
};

// Smooth noise from -1 to 1, with one random value at each whole coordinate.
float ValueNoise(const Eigen::Array3f& at) {
  const Eigen::Array3f floor = at.floor(), t = at - floor;
  const Eigen::Array3f ease = t * t * (3 - 2 * t);
  const auto cell = [&](int axis) { return static_cast<int64_t>(floor[axis]); };
  const int64_t key = cell(0) + cell(1) * (1 << 20) + cell(2) * (int64_t{1} << 40);
  const auto along_x = [&](int64_t row) {
    const auto a = static_cast<float>(Random::Mix(row) >> 48);
    return a + ease.x() * (static_cast<float>(Random::Mix(row + 1) >> 48) - a);
  };
  const auto along_y = [&](int64_t sheet) {
    const float a = along_x(sheet);
    return a + ease.y() * (along_x(sheet + (1 << 20)) - a);
  };
  const float a = along_y(key);
  return (a + ease.z() * (along_y(key + (int64_t{1} << 40)) - a)) / 0x8000 - 1;
}

}  // namespace

Solid::Solid(const Part& part, const Eigen::Isometry3d& T_world_object, int object)
    : shape_(part.shape),
      object_(object),
      material_(part.material),
      half_size_m_(part.size_m.cast<float>() / 2) {
  const Eigen::Isometry3f T_world_part = (T_world_object * part.T_object_part).cast<float>();
  centre_m_ = T_world_part.translation();
  unit_from_world_ = half_size_m_.cwiseInverse().asDiagonal() * T_world_part.linear().transpose();
  const Eigen::Vector3f reach_m = T_world_part.linear().cwiseAbs() * half_size_m_;
  bounds_m_ = {centre_m_ - reach_m, centre_m_ + reach_m};
}

float Solid::Enter(const Eigen::Vector3f& origin_m, const Eigen::Vector3f& direction) const {
  const Eigen::Vector3f from = unit_from_world_ * (origin_m - centre_m_);
  const Eigen::Vector3f along = unit_from_world_ * direction;
  Stretch inside;
  switch (shape_) {
    case Shape::kBox:
      for (int axis = 0; axis < 3; ++axis) inside.ClipToSlab(from[axis], along[axis]);
      break;
    case Shape::kCylinder:
      inside.ClipToSlab(from.z(), along.z());
      inside.ClipToBall({from.x(), from.y(), 0}, {along.x(), along.y(), 0});
      break;
    case Shape::kSphere:
      inside.ClipToBall(from, along);
  }
  return inside.enter > 0 && inside.enter <= inside.leave ? inside.enter : kNoHit;
}

Eigen::Vector3f Solid::NormalAt(const Eigen::Vector3f& point_m) const {
  Eigen::Vector3f normal = unit_from_world_ * (point_m - centre_m_);
  if (shape_ == Shape::kBox) {
    int axis = 0;
    normal.cwiseAbs().maxCoeff(&axis);
    normal = normal[axis] * Eigen::Vector3f::Unit(axis);
  } else if (shape_ == Shape::kCylinder) {
    const bool on_cap = std::abs(normal.z()) > normal.head<2>().norm();
    normal =
        on_cap ? Eigen::Vector3f(0, 0, normal.z()) : Eigen::Vector3f(normal.x(), normal.y(), 0);
  }
  return (unit_from_world_.transpose() * normal).normalized();
}

Eigen::Array3f Solid::ColourAt(const Eigen::Vector3f& point_m) const {
  const Eigen::Array3f in_part_m =
      (unit_from_world_ * (point_m - centre_m_)).array() * half_size_m_.array();
  const float shade = 1 + material_.contrast * ValueNoise(in_part_m / material_.grain_m);
  return shade * Eigen::Array3f(material_.colour[0], material_.colour[1], material_.colour[2]);
}

}  // namespace revisit::simulation
