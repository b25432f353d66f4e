#pragma once

#include <optional>
#include <span>

#include "algorithms/imaging/image.h"
#include "algorithms/layers/views/cloud_images.h"

namespace revisit::features {

// The depth at a pixel, from the sparse range readings around it: Andreasson's parameter-free
// interpolation considering colour (PLIC). Each natural neighbour weighs by the area that the pixel
// would take from its Voronoi cell, and less the more its colour differs from the pixel's, measured
// against the colour variance of that area. Nothing if the readings do not surround the pixel.
std::optional<float> InterpolateDepthM(const Image<Rgb>& image,
                                       std::span<const ProjectedPoint> readings,
                                       const Eigen::Vector2f& pixel);

}  // namespace revisit::features
