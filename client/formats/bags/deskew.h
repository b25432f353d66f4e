#pragma once

#include "client/formats/bags/bag_sensors.h"

// The correction of the sensor's motion within a sweep.
namespace revisit::formats {

// Decides whether the lidar's sweeps are to be corrected, and says so in its notes.
void PlanDeskewing(const BagIndex& bag, const ReadOptions& options, BagSensor& lidar);

// Moves each point to where the sensor would have seen it at the stamp. Points from a time with no
// pose become (0, 0, 0), which is no return.
void Deskew(const BagSensor& lidar, const ScanHeader& header, Sweep& sweep);

}  // namespace revisit::formats
