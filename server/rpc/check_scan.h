#pragma once

#include <span>
#include <string_view>

#include "algorithms/model/sensor.h"
#include "revisit/v1/scan.pb.h"

namespace revisit::server {

// Fails, naming the field, unless the scan has a valid pose and its data suits its sensor.
// It reads the headers of images, but does not decode them.
Status CheckScan(const v1::Scan& scan, std::string_view data, std::span<const Sensor> sensors);

}  // namespace revisit::server
