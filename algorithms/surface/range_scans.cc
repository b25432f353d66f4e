#include "algorithms/surface/range_scans.h"

#include <algorithm>

namespace revisit {
namespace stereo {

// Weak, so that only a program that aligns sessions links OpenCV and Ceres. The client has the
// detectors for the sake of their options, and those libraries would double its time to start.
[[gnu::weak]] Result<std::shared_ptr<const ScanSource>> ScansWithDepth(Visit&, Progress&);

}  // namespace stereo

Result<std::shared_ptr<const ScanSource>> RangeScansOf(Visit& visit, Progress& progress) {
  if (std::ranges::count(visit.scans->sensors(), SensorKind::kStereoCamera, &Sensor::kind) == 0) {
    return visit.scans;
  }
  if (&stereo::ScansWithDepth == nullptr) {
    return Internal("this program was linked without alignment, so it has no stereo matching");
  }
  return stereo::ScansWithDepth(visit, progress);
}

}  // namespace revisit
