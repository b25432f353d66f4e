#include "algorithms/layers/views/range_scans.h"

#include <algorithm>

namespace revisit {

Result<std::shared_ptr<const ScanSource>> RangeScansOf(Session& session, Progress& progress) {
  if (std::ranges::count(session.scans->sensors(), SensorKind::kStereoCamera, &Sensor::kind) == 0) {
    return session.scans;
  }
  if (session.scans_with_depth == nullptr) {
    return Internal("session '" + session.name + "' was opened without stereo matching");
  }
  return session.scans_with_depth(session, progress);
}

}  // namespace revisit
