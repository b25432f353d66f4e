#include "algorithms/layers/views/range_scans.h"

#include <algorithm>

namespace revisit {

Result<std::shared_ptr<const ScanSource>> RangeScansOf(Visit& visit, Progress& progress) {
  if (std::ranges::count(visit.scans->sensors(), SensorKind::kStereoCamera, &Sensor::kind) == 0) {
    return visit.scans;
  }
  if (visit.scans_with_depth == nullptr) {
    return Internal("session '" + visit.name + "' was opened without stereo matching");
  }
  return visit.scans_with_depth(visit, progress);
}

}  // namespace revisit
