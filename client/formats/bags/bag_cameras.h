#pragma once

#include "client/formats/bags/bag_sensors.h"

namespace revisit::formats {

// The CameraInfo beside the images or above them, or else one of their frame. Null if there is
// none.
const Topic* FindCameraInfo(const BagIndex& bag, const Topic& images);

bool IsRectified(const Topic& images);

// By `given`, or else by their CameraInfo.
Result<Lens> LensOfImages(const BagIndex& bag, const Topic& images,
                          const std::optional<Calibration>& given,
                          std::vector<std::string>& warnings);

// Gives a depth camera the colour images that can be laid on its own, or a warning that says why
// there are none.
void AddColour(const BagIndex& bag, const ReadOptions& options, BagSensor& camera);

}  // namespace revisit::formats
