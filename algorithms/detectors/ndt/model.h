#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "algorithms/detectors/ndt/coloured_points.h"
#include "algorithms/geometry/voxel_grid.h"

namespace revisit::ndt {

// Equations 2 and 3.
struct Gaussian {
  Eigen::Vector3f mean;
  Eigen::Matrix3f covariance;
};

// A cell, or one of the parts that it was split into.
struct Component {
  Gaussian shape;                  // In metres, about the model's origin.
  std::optional<Gaussian> colour;  // At half brightness.
};

// The reference model: Gaussians in a sparse grid.
using Model = VoxelGrid<std::vector<Component>>;

// Splits each cell while its volume (section IV-A) or its spread of colour (IV-C) is too large.
Result<Model> BuildModel(const ColouredPoints& points, const Options& options,
                         const Progress& progress);

}  // namespace revisit::ndt
