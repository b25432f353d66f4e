#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "algorithms/model/status.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

// What is known of the scans that need poses. Each list has one entry for each scan, or none.
struct ScanLabels {
  size_t count = 0;
  std::vector<int64_t> times_ns;
  std::vector<size_t> numbers;      // From names such as 000042.bin.
  bool may_count_from_one = false;  // As scan1, scan2, ... may.
  int64_t period_ns = 100'000'000;  // Scans that tell no time are taken to be this far apart.

  int64_t TimeOf(size_t scan) const;  // Its own, or else by its number or its place.
};

// From names without their endings. A small whole number in each is the scan's number, and any
// other its time, which may also be seconds and nanoseconds.
ScanLabels LabelsOfNames(const std::vector<std::string>& names);

// The same, with the times of the folder's times.txt if it has one.
Result<ScanLabels> LabelScans(const Folder& folder, const std::vector<std::string>& names);

}  // namespace revisit::formats
