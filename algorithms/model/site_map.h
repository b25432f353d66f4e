#pragma once

#include <Eigen/Geometry>
#include <array>
#include <map>
#include <string>
#include <vector>

#include "algorithms/model/option_spec.h"
#include "algorithms/model/scan.h"

namespace revisit {

enum class MapKind {
  kStatic,     // What never moved, as a mesh, with the objects that did.
  kPosterior,  // What each voxel has been like since it last changed, as points.
  kCurrent,    // The site as it was last seen, as points.
  kPast,       // The same, as it was known at an earlier time.
  kOccupancy,  // A level grid of where a robot may go, as a point for each cell that was seen.
};

// Points, which triangles may join into a surface.
struct Geometry {
  std::vector<Eigen::Vector3d> points_m;
  std::vector<Rgb> colours;                          // One for each point, or none.
  std::vector<std::array<uint32_t, 3>> triangles;    // Anticlockwise as seen from outside.
  std::map<std::string, std::vector<float>> values;  // One for each point. Keys: snake_case.
};

// A run of a map's points that adds detail to the coarser runs around it.
struct MapTile {
  static constexpr size_t kMaxPoints = 16384;

  Eigen::AlignedBox3d box_m;
  double spacing_m = 0;
  size_t point_count = 0;
};

// One time that an object was seen. Positions are in the site's frame.
struct Sighting {
  std::string session;
  int64_t time_ns = 0;                                 // Of that visit.
  Eigen::Vector3d center_m = Eigen::Vector3d::Zero();  // The axis-aligned box of what was seen.
  Eigen::Vector3d size_m = Eigen::Vector3d::Zero();
  Eigen::Isometry3d T_site_object = Eigen::Isometry3d::Identity();
};

// A thing that has moved, or several that look alike.
struct SiteObject {
  int id = 0;
  Eigen::Vector3d size_m = Eigen::Vector3d::Zero();  // Of its model, along its own axes.
  std::vector<Sighting> sightings;                   // Oldest first.
  Geometry model;                                    // In its own frame.
};

// What all the sessions of a site say together.
struct SiteMap {
  MapKind kind = MapKind::kStatic;
  Settings options;                   // Every option, with the value that was used.
  std::vector<std::string> sessions;  // Those in it, in the order of time.
  double voxel_m = 0;
  std::vector<std::string> warnings;
  Geometry geometry;           // In the site's frame.
  std::vector<MapTile> tiles;  // Coarsest first. If there are any, they take up all the points.
  std::vector<SiteObject> objects;
  Eigen::Vector3d up = Eigen::Vector3d::UnitZ();  // Estimated, in the site's frame.
};

}  // namespace revisit
