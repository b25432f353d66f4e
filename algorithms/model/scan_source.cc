#include "algorithms/model/scan_source.h"

namespace revisit {

MemoryScanSource::MemoryScanSource(std::vector<Sensor> sensors, std::vector<Scan> scans)
    : sensors_(std::move(sensors)) {
  for (Scan& scan : scans) {
    headers_.push_back(scan.header);
    data_.push_back(std::move(scan.data));
  }
}

}  // namespace revisit
