#include "algorithms/simulation/props.h"

#include <algorithm>
#include <cmath>

namespace revisit::simulation {
namespace {

constexpr Rgb kPaints[] = {{200, 55, 50},  {225, 140, 40}, {215, 200, 60}, {70, 165, 75},
                           {50, 170, 180}, {55, 90, 195},  {160, 70, 175}};
constexpr Material kDarkRubber{{45, 45, 50}};

// Four uprights under the corners of a top of this size.
Object WithLegs(Object object, const Eigen::Vector3d& size_m, double thickness_m,
                const Material& material) {
  for (const double x : {-0.5, 0.5}) {
    for (const double y : {-0.5, 0.5}) {
      object = object.With(Shape::kBox, {thickness_m, thickness_m, size_m.z()},
                           {x * (size_m.x() - thickness_m), y * (size_m.y() - thickness_m), 0},
                           material);
    }
  }
  return object;
}

Object Named(Object object, std::string name) {
  object.name = std::move(name);
  return object;
}

Object Cone(double height_m, const Material& material) {
  constexpr int kRings = 6;
  Object cone = Box("cone", {0.45, 0.45, 0.04}, material);
  for (int ring = 0; ring < kRings; ++ring) {
    const double width_m = 0.36 - 0.05 * ring, step_m = height_m / kRings;
    cone = cone.With(Shape::kCylinder, {width_m, width_m, step_m}, {0, 0, ring * step_m}, material);
  }
  return cone;
}

}  // namespace

Object Walls(const Eigen::Vector3d& inside_m) {
  constexpr double kThicknessM = 0.2;
  const Material plaster{{205, 200, 190}, 0.12F, 0.3F};
  const Eigen::Vector3d slab_m(inside_m.x() + 2 * kThicknessM, inside_m.y() + 2 * kThicknessM,
                               kThicknessM);
  Object walls =
      Object{"walls"}
          .With(Shape::kBox, slab_m, {0, 0, -kThicknessM}, {{140, 125, 105}, 0.25F, 0.2F})
          .With(Shape::kBox, slab_m, {0, 0, inside_m.z()}, plaster);
  for (const double side : {-0.5, 0.5}) {
    walls = walls
                .With(Shape::kBox, {kThicknessM, slab_m.y(), inside_m.z()},
                      {side * (inside_m.x() + kThicknessM), 0, 0}, plaster)
                .With(Shape::kBox, {slab_m.x(), kThicknessM, inside_m.z()},
                      {0, side * (inside_m.y() + kThicknessM), 0}, plaster);
  }
  return walls;
}

Object Table(const Eigen::Vector3d& size_m, const Material& material) {
  constexpr double kTopM = 0.04;
  const double legs_m = size_m.z() - kTopM;
  return WithLegs({"table"}, {size_m.x(), size_m.y(), legs_m}, 0.05, material)
      .With(Shape::kBox, {size_m.x(), size_m.y(), kTopM}, {0, 0, legs_m}, material);
}

Object Chair(const Material& material) {
  return Named(Table({0.44, 0.44, 0.46}, material), "chair")
      .With(Shape::kBox, {0.04, 0.44, 0.44}, {-0.2, 0, 0.46}, material);
}

Object Shelves(const Eigen::Vector3d& size_m, int boards, const Material& material) {
  const double thickness_m = size_m.z() / 50;
  Object shelves = WithLegs({"shelves"}, size_m, thickness_m, material);
  for (int board = 1; board <= boards; ++board) {
    shelves = shelves.With(Shape::kBox, {size_m.x(), size_m.y(), thickness_m},
                           {0, 0, size_m.z() * board / boards - thickness_m}, material);
  }
  return shelves;
}

Object Person() {
  const Material trousers{{50, 60, 90}};
  return Object{"person"}
      .With(Shape::kCylinder, {0.16, 0.16, 0.85}, {0, -0.1, 0}, trousers)
      .With(Shape::kCylinder, {0.16, 0.16, 0.85}, {0, 0.1, 0}, trousers)
      .With(Shape::kCylinder, {0.26, 0.46, 0.65}, {0, 0, 0.85}, {{190, 90, 60}})
      .With(Shape::kSphere, {0.2, 0.18, 0.25}, {0, 0, 1.5}, {{190, 150, 120}});
}

Object Car(double length_m, const Material& material) {
  Object car = Object{"car"}
                   .With(Shape::kBox, {length_m, 1.8, 0.65}, {0, 0, 0.25}, material)
                   .With(Shape::kBox, {length_m / 2, 1.6, length_m / 8}, {-0.2, 0, 0.9}, material);
  for (const double x : {-0.3, 0.3}) {
    for (const double y : {-0.8, 0.8}) {
      car = car.With(Shape::kSphere, {0.65, 0.3, 0.65}, {x * length_m, y, 0}, kDarkRubber);
    }
  }
  return car;
}

Object TabletopThing(Random& random) {
  const Material paint = RandomPaint(random);
  const double a = random.Uniform(0.85, 1.2), b = random.Uniform(0.85, 1.2);
  const Object things[] = {
      Cylinder("mug", 0.1 * a, 0.12 * b, paint),
      Cylinder("bottle", 0.09 * a, 0.2 * b, paint)
          .With(Shape::kCylinder, {0.035, 0.035, 0.08}, {0, 0, 0.2 * b}, paint),
      Box("books", {0.22 * a, 0.15, 0.11 * b}, paint),
      Box("carton", {0.15 * a, 0.09, 0.22 * b}, paint),
      Sphere("ball", 0.17 * a, paint),
      Cylinder("lamp", 0.07, 0.2 * b, paint)
          .With(Shape::kCylinder, {0.2 * a, 0.2 * a, 0.14}, {0, 0, 0.2 * b}, paint)};
  return random.Pick(things);
}

Object FloorThing(Random& random) {
  const Material paint = RandomPaint(random);
  const double a = random.Uniform(0.85, 1.2), b = random.Uniform(0.85, 1.2);
  const Object things[] = {
      Chair(paint),
      Named(Table({0.34 * a, 0.34 * a, 0.48 * b}, paint), "stool"),
      Cylinder("bin", 0.3 * a, 0.45 * b, paint),
      Box("crate", {0.42 * a, 0.32, 0.32 * b}, paint),
      Box("suitcase", {0.42 * a, 0.2, 0.6 * b}, paint),
      Cylinder("plant", 0.25, 0.35 * b, paint)
          .With(Shape::kSphere, {0.42 * a, 0.42 * a, 0.5}, {0, 0, 0.3 * b}, paint)};
  return random.Pick(things);
}

Object WarehouseThing(Random& random) {
  const Material paint = RandomPaint(random);
  const double a = random.Uniform(0.8, 1.2), b = random.Uniform(0.8, 1.25);
  const Object things[] = {Box("pallet", {1.1, 0.8, 0.14}, paint)
                               .With(Shape::kBox, {0.9 * a, 0.7, 1.1 * b}, {0, 0, 0.14}, paint),
                           Cylinder("drum", 0.6 * a, 0.9 * b, paint),
                           Box("crate", {0.75 * a, 0.6, 0.6 * b}, paint),
                           Box("cabinet", {0.8 * a, 0.45, 1.6 * b}, paint), Cone(0.8 * b, paint)};
  return random.Pick(things);
}

Object ParkedCar(Random& random) {
  const double length_m = random.Uniform(3.4, 5.2);
  return Car(length_m, RandomPaint(random));
}

Material RandomPaint(Random& random) { return {random.Pick(kPaints), 0.2F, 0.05F}; }

Rgb OppositeColour(Rgb colour) {
  return std::ranges::max(kPaints, {}, [&](const Rgb& paint) {
    return std::hypot(paint[0] - colour[0], paint[1] - colour[1], paint[2] - colour[2]);
  });
}

}  // namespace revisit::simulation
