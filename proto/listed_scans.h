#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "algorithms/model/scan_source.h"
#include "proto/sensors.h"
#include "revisit/v1/scan.pb.h"

namespace revisit::proto {

// Gets a scan's bytes as they were uploaded. It is called from many threads.
using FetchScan = std::function<Result<std::string>(size_t index)>;

// A session's scans, from their descriptions and a way to get their data.
Result<std::shared_ptr<const ScanSource>> OpenListedScans(const SensorMessages& sensors,
                                                          std::vector<v1::ListedScan> layouts,
                                                          FetchScan fetch);

}  // namespace revisit::proto
