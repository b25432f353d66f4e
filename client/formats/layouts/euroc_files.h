#pragma once

#include <string>
#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"
#include "client/formats/cameras/lens.h"

// The text files of the EuRoC layout.
namespace revisit::formats {

struct EurocCamera {
  Lens lens;
  Eigen::Isometry3d T_body_camera;
};

// A camera's sensor.yaml.
Result<EurocCamera> ParseEurocCamera(std::string bytes);

// An IMU's sensor.yaml. Its pose is given in the body's frame.
Result<MountedImu> ParseEurocImu(std::string bytes);

// Rows of a time, three rates of turn and three accelerations. They come back in the order of time.
Result<std::vector<ImuReading>> ParseImuRows(std::string bytes);

}  // namespace revisit::formats
