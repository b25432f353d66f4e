#pragma once

#include <Eigen/Geometry>
#include <vector>

namespace revisit::objects {

// A small patch of an object's surface.
struct Sample {
  Eigen::Vector3f point_m = Eigen::Vector3f::Zero();
  Eigen::Vector3f normal = Eigen::Vector3f::Zero();  // Outward, of unit length.
  Eigen::Vector3f colour = Eigen::Vector3f::Zero();  // From 0 to 255. Black stands for none.
  float confidence = 0;                              // How many scans saw it.
};

using Cloud = std::vector<Sample>;

std::vector<Eigen::Vector3f> PointsOf(const Cloud& cloud);
Eigen::Vector3f CentroidOf(const Cloud& cloud);
Cloud Moved(Cloud cloud, const Eigen::Isometry3f& motion);

// Averages, by confidence, the samples that share a voxel and face the same way. So a model stays
// bounded however often it is seen, and the two sides of a board stay apart.
Cloud Condensed(const Cloud& cloud, float voxel_m);

}  // namespace revisit::objects
