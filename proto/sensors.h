#pragma once

#include <vector>

#include "algorithms/model/sensor.h"
#include "revisit/v1/sensor.pb.h"

namespace revisit::proto {

using SensorMessages = google::protobuf::RepeatedPtrField<v1::Sensor>;

v1::Sensor ToProto(const Sensor& sensor);

// A session's sensors: at least one, each valid, and no two of one name.
Result<std::vector<Sensor>> FromProto(const SensorMessages& sensors);

}  // namespace revisit::proto
