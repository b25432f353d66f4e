#pragma once

#include <Eigen/Geometry>
#include <map>
#include <memory>

#include "algorithms/model/scan_source.h"
#include "client/formats/cameras/lens.h"

namespace revisit::formats {

// The optics of a depth or stereo camera, which may be more than a Sensor can describe.
struct CameraRig {
  Lens first;  // Of the depth image, or the left one.

  // Of the right image, or of colour that is not the depth's view.
  std::optional<Lens> second;
  Eigen::Isometry3d T_colour_depth = Eigen::Isometry3d::Identity();
};

// Whether the two show the same view, at whatever size.
bool IsSameView(const Lens& depth, const Lens& colour, const Eigen::Isometry3d& T_colour_depth);

// The scans as a Sensor can describe them. Other lenses become pinhole cameras, and colour is
// registered to depth. `rigs` is by sensor. Scans that need neither keep their bytes.
std::shared_ptr<const ScanSource> AsPinholeScans(std::shared_ptr<const ScanSource> recorded,
                                                 const std::map<int, CameraRig>& rigs);

}  // namespace revisit::formats
