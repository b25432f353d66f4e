#pragma once

#include <string>

#include "algorithms/simulation/random.h"
#include "algorithms/simulation/scene.h"

// Things to furnish a scene with. Each stands at the origin and is named after its kind.
namespace revisit::simulation {

Object Walls(const Eigen::Vector3d& inside_m);  // With a floor at z = 0, and a ceiling.
Object Table(const Eigen::Vector3d& size_m, const Material& material = {{150, 110, 70}});
Object Chair(const Material& material = {});
Object Shelves(const Eigen::Vector3d& size_m, int boards, const Material& material = {});
Object Person();
Object Car(double length_m, const Material& material = {});

// Of a random kind, size and colour.
Object TabletopThing(Random& random);   // Mugs to lamps, up to 0.3 m wide.
Object FloorThing(Random& random);      // Bins to chairs, up to 0.6 m wide.
Object WarehouseThing(Random& random);  // Cones to loaded pallets, up to 1.2 m wide.
Object ParkedCar(Random& random);

Material RandomPaint(Random& random);
Rgb OppositeColour(Rgb colour);  // The paint that differs most from it.

}  // namespace revisit::simulation
