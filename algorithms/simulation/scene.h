#pragma once

#include <Eigen/Geometry>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/model/scan.h"

// A place at the time of one session. The world's z is up.
//
//   Scene before{.objects = {Walls({6, 5, 2.6}), Box("crate", {0.4, 0.3, 0.3}).At({1, 0, 0})}};
//   Scene after = before.Without("crate");
namespace revisit::simulation {

enum class Shape { kBox, kCylinder, kSphere };  // A cylinder's axis is its z.

struct Material {
  Rgb colour = {160, 160, 160};
  float contrast = 0.2F;  // Of the mottled texture, from 0 to 1. It moves with its object.
  float grain_m = 0.08F;  // The size of the texture's blots.

  bool operator==(const Material&) const = default;
};

// A solid that fills a box of `size_m` about its own origin as far as its shape allows.
struct Part {
  Shape shape = Shape::kBox;
  Eigen::Vector3d size_m = Eigen::Vector3d::Ones();
  Eigen::Isometry3d T_object_part = Eigen::Isometry3d::Identity();
  Material material;
};

// Its origin is the middle of its foot. Objects of two scenes are the same if their names are.
struct Object {
  std::string name;
  std::vector<Part> parts;
  Eigen::Isometry3d T_world_object = Eigen::Isometry3d::Identity();

  // Each returns a changed copy.
  Object At(const Eigen::Vector3d& foot_m, double yaw_rad = 0) const;
  Object Painted(Rgb colour) const;
  Object With(Shape shape, const Eigen::Vector3d& size_m, const Eigen::Vector3d& foot_m,
              const Material& material) const;
};

Object Box(std::string name, const Eigen::Vector3d& size_m, const Material& material = {});
Object Cylinder(std::string name, double diameter_m, double height_m,
                const Material& material = {});
Object Sphere(std::string name, double diameter_m, const Material& material = {});

// Something that crosses the scene during a session, and is absent before and after.
struct PasserBy {
  Object object;  // Where it starts.
  Eigen::Vector3d travel_m = Eigen::Vector3d::Zero();
  double start = 0;  // As shares of the session's duration.
  double end = 1;
};

// A distant lamp that casts no shadows.
struct Light {
  Eigen::Vector3f direction{0.36F, 0.48F, 0.8F};  // Towards the lamp, of unit length.
  float ambient = 0.65F;                          // The share of the light that has no direction.
  Eigen::Array3f gain{1, 1, 1};                   // Exposure and white balance.
  float flicker = 0.02F;  // The standard deviation of the exposure from one image to the next.
};

struct Scene {
  std::vector<Object> objects;
  std::vector<PasserBy> passers_by;
  Light light;

  const Object* Find(std::string_view name) const;

  // Each returns a changed copy. With() replaces an object of the same name.
  Scene With(Object object) const;
  Scene Without(std::string_view name) const;

  // The objects, and then the passers-by that are present at this share of the session.
  std::vector<Object> ObjectsAt(double moment) const;
};

}  // namespace revisit::simulation
