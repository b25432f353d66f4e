#pragma once

#include "client/formats/bags/bag_sensors.h"

// Reading a few of a sensor's scans, to see whether they agree.
namespace revisit::formats {

// The sensor with the track that makes its scans agree best, ready to be read.
BagSensor WithBestTrack(const std::shared_ptr<const BagIndex>& bag, const BagSensor& sensor,
                        const ReadOptions& options);

// Fails, with the cause, if there is any doubt that its scans fit their poses.
Status CheckFit(const std::shared_ptr<const BagIndex>& bag, const BagSensor& sensor,
                const ReadOptions& options);

}  // namespace revisit::formats
