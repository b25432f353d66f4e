#pragma once

#include <string>

#include "client/formats/cameras/calibration.h"
#include "client/formats/text/yaml.h"

namespace revisit::formats {

// Reads Open3D's JSON, a camera's YAML, the info file of ScanNet and 3RScan (its depth camera), a
// 3x3 or 4x4 camera matrix, or "fx fy cx cy". The last two do not tell the size of the image.
Result<Calibration> ParseIntrinsics(std::string bytes);

// The same, but of an info file it takes the colour camera.
Result<Calibration> ParseColourIntrinsics(std::string bytes);

// With the keys of ROS's calibration files, of a printed CameraInfo, or of EuRoC.
Result<Calibration> CalibrationOfYaml(const YamlFile& file);

}  // namespace revisit::formats
