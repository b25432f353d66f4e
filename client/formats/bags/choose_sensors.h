#pragma once

#include "client/formats/bags/bag_sensors.h"
#include "client/formats/recording.h"

namespace revisit::formats {

// The sensors that the options name, or else the one that sees most among those whose scans fit
// their poses. Each has the poses with which its scans agree best.
Result<std::vector<BagSensor>> ChooseSensors(const std::shared_ptr<const BagIndex>& bag,
                                             const ReadOptions& options, Recording& notes);

Status NoSuchTopic(const BagIndex& bag, std::string_view flag, const std::string& name);

}  // namespace revisit::formats
