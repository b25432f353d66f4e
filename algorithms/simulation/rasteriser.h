#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/imaging/image.h"
#include "algorithms/model/sensor.h"
#include "algorithms/simulation/scene.h"
#include "algorithms/simulation/texture.h"

namespace revisit::simulation {

// One side of a box. It faces the way of across x along.
struct Face {
  Eigen::Vector3d corner_m;
  Eigen::Vector3d across_m;
  Eigen::Vector3d along_m;
  Material material;
  int object = 0;

  Eigen::Vector3d normal() const { return across_m.cross(along_m).normalized(); }
};

// Every part is taken as a box. The underside is left out.
std::vector<Face> FacesOf(const std::vector<Object>& objects);

// Draws boxes in grey, many times faster than casting rays, which a flight's thousands of images
// need. Objects whose names start with "mirror" reflect, once. Safe to call from many threads.
class Rasteriser {
 public:
  explicit Rasteriser(const Scene& scene);

  // Brightness from 0 to about 255, with no noise. The camera has no distortion.
  Image<float> Draw(const PinholeCamera& camera, const Eigen::Isometry3d& T_world_camera) const;

 private:
  struct Canvas;

  void DrawFaces(const Eigen::Affine3d& T_camera_world, const Image<float>& near_limit,
                 Canvas& canvas) const;

  std::vector<Face> faces_;
  std::vector<int> mirrors_;  // Indices of faces.
  Light light_;
  Texture plain_{1, false};
  Texture facade_{2, true};
};

}  // namespace revisit::simulation
