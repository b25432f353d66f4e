#pragma once

#include <Eigen/Geometry>
#include <string>
#include <vector>

// The usual ways to find changes with other libraries. They return how many points changed.
namespace revisit::bench {

struct PosedCloud {
  std::vector<Eigen::Vector3f> points_m;  // In the sensor's frame.
  Eigen::Isometry3d T_world_sensor;
};
using PosedClouds = std::vector<PosedCloud>;

// Reads and decodes every scan of a recording, on all cores.
PosedClouds ReadClouds(const std::string& path);

// Merges each session, aligns the two by one ICP, then measures from each cloud to the other.
size_t Open3dDistances(const PosedClouds& before, const PosedClouds& after, double voxel_m);

// Builds a tree of each session, unaligned, and finds what one has where the other is free.
size_t OctoMapFreeSpace(const PosedClouds& before, const PosedClouds& after, double voxel_m);

}  // namespace revisit::bench
