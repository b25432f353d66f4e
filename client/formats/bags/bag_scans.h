#pragma once

#include "client/formats/bags/bag_sensors.h"
#include "client/formats/recording.h"

namespace revisit::formats {

Result<EncodedImage> ReadImage(const BagIndex& bag, const Topic& topic, size_t entry);
Result<Sweep> ReadSweep(const BagIndex& bag, const Topic& topic, size_t entry);

// Gives the recording the sensors' scans, in the order of time. Each is read from the bag when it
// is asked for. Scans with no pose, and left images with no right one, are left out with a warning.
Status AddBagScans(std::shared_ptr<const BagIndex> bag, std::vector<BagSensor> sensors,
                   const ReadOptions& options, Recording& recording);

}  // namespace revisit::formats
