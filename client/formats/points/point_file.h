#pragma once

#include <Eigen/Geometry>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// One set-up of a scanner. Its points run from `first_point` up to the next station's.
struct Station {
  size_t first_point = 0;
  Eigen::Isometry3d T_file_sensor = Eigen::Isometry3d::Identity();
};

// The content of one point file, in its own coordinates.
struct PointFile {
  std::vector<Eigen::Vector3d> points;  // The finite ones.
  std::vector<Rgb> colours;             // One for each point, or none.
  std::vector<int> changes;             // Likewise: the field "change" of our own result files.
  size_t not_finite = 0;                // How many points were left out.
  std::optional<Eigen::Isometry3d> viewpoint;  // The sensor's pose, unless it is the identity.
  Eigen::Array3d unit_m{1, 1, 1};              // The length of one unit on each axis.
  bool in_degrees = false;                     // x and y are longitude and latitude.
  size_t withheld = 0;             // How many more were left out, as LAS marks them deleted.
  uint16_t unknown_unit_code = 0;  // An EPSG code whose unit is taken to be the metre, or 0.
  std::vector<Station> stations;   // Of a PTX file, unless it tells no true positions.

  // Of an organised cloud: its size, and each point's place in it, counted row by row.
  int width_px = 0;
  int height_px = 0;
  std::vector<uint32_t> pixels;

  size_t left_out() const { return not_finite + withheld; }
};

// Whether the name's ending is that of a format below.
bool IsPointFile(const std::filesystem::path& path);
Result<PointFile> ReadPointFile(const std::filesystem::path& path);

// The same with the points taken to metres. `unit_m` still tells what they were. Refuses degrees.
Result<PointFile> ReadPointFileInMetres(const std::filesystem::path& path);

// The parsers, one source file each. None allocates more than its bytes could fill.
Result<PointFile> ParsePcd(std::string bytes);
Result<PointFile> ParsePly(std::string bytes);
Result<PointFile> ParseFloatScan(std::string bytes);  // KITTI's, with 3 to 8 floats a point.
Result<PointFile> ParseXyzFloats(std::string bytes);
Result<PointFile> ParseLas(std::string bytes);  // Refuses LAZ, which ReadPointFile() reads.
Result<PointFile> ParsePtx(std::string bytes);
Result<PointFile> ParsePointText(std::string bytes);  // XYZ, PTS, CSV, ASC and TXT.

// The points that are measurements, taken into the sensor's frame. Drivers write (0, 0, 0) for a
// ray with no return, so such points are left out.
PointCloud ToSensorFrame(const PointFile& file, const Eigen::Isometry3d& T_sensor_file);

// Whether the points gather about `position` rather than about the origin, as they do when a scan
// was saved in the world's frame.
bool GathersAbout(const PointFile& file, const Eigen::Vector3d& position);

}  // namespace revisit::formats
