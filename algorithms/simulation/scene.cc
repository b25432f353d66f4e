#include "algorithms/simulation/scene.h"

#include <algorithm>

namespace revisit::simulation {

Object Object::At(const Eigen::Vector3d& foot_m, double yaw_rad) const {
  Object placed = *this;
  placed.T_world_object =
      Eigen::Translation3d(foot_m) * Eigen::AngleAxisd(yaw_rad, Eigen::Vector3d::UnitZ());
  return placed;
}

Object Object::Painted(Rgb colour) const {
  Object painted = *this;
  for (Part& part : painted.parts) part.material.colour = colour;
  return painted;
}

Object Object::With(Shape shape, const Eigen::Vector3d& size_m, const Eigen::Vector3d& foot_m,
                    const Material& material) const {
  Object grown = *this;
  const Eigen::Translation3d centre(foot_m + Eigen::Vector3d(0, 0, size_m.z() / 2));
  grown.parts.push_back({shape, size_m, Eigen::Isometry3d(centre), material});
  return grown;
}

Object Box(std::string name, const Eigen::Vector3d& size_m, const Material& material) {
  return Object{std::move(name)}.With(Shape::kBox, size_m, {0, 0, 0}, material);
}

Object Cylinder(std::string name, double diameter_m, double height_m, const Material& material) {
  return Object{std::move(name)}.With(Shape::kCylinder, {diameter_m, diameter_m, height_m},
                                      {0, 0, 0}, material);
}

Object Sphere(std::string name, double diameter_m, const Material& material) {
  return Object{std::move(name)}.With(Shape::kSphere, Eigen::Vector3d::Constant(diameter_m),
                                      {0, 0, 0}, material);
}

const Object* Scene::Find(std::string_view name) const {
  const auto found = std::ranges::find(objects, name, &Object::name);
  return found == objects.end() ? nullptr : &*found;
}

Scene Scene::With(Object object) const {
  Scene changed = Without(object.name);
  changed.objects.push_back(std::move(object));
  return changed;
}

Scene Scene::Without(std::string_view name) const {
  Scene changed = *this;
  std::erase_if(changed.objects, [&](const Object& object) { return object.name == name; });
  return changed;
}

std::vector<Object> Scene::ObjectsAt(double moment) const {
  std::vector<Object> present = objects;
  for (const PasserBy& passer : passers_by) {
    if (moment < passer.start || moment >= passer.end) continue;
    present.push_back(passer.object);
    present.back().T_world_object.pretranslate(passer.travel_m * (moment - passer.start) /
                                               (passer.end - passer.start));
  }
  return present;
}

}  // namespace revisit::simulation
