#pragma once

#include <Eigen/Geometry>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/placement.h"
#include "algorithms/model/scan_source.h"
#include "algorithms/pipeline/layer_store.h"
#include "algorithms/pipeline/progress.h"

namespace revisit {

// Where a session's scans are on its site. Found once, then stored beside the given poses.
struct Alignment {
  std::vector<Eigen::Isometry3d> T_site_sensor;   // One for each scan.
  Eigen::Vector3d up = Eigen::Vector3d::UnitZ();  // In the site's frame.
  double residual_m = 0;  // The typical distance that is left between a scan and the site.
  std::vector<std::string> warnings;
  std::vector<uint32_t>
      misfit_scans;  // Ascending. They fit nowhere, so nothing is built from them.
};

struct SessionCache;

// A sealed session as the algorithms see it, for the length of one job.
struct Session {
  std::string name;  // For messages.
  std::shared_ptr<const ScanSource> scans;
  std::shared_ptr<LayerStore> layers;
  std::optional<Eigen::Isometry3d> initial_T_site_session;  // A user's rough placement.
  std::optional<Alignment> alignment;                       // Detectors need it.
  Placement placement = Placement::kUnknown;

  // What one step of the job worked out and a later one can use again. Its size is bounded.
  std::shared_ptr<SessionCache> cache;

  // Turns stereo pairs into depth. Whoever opens or aligns a session sets it, so that the layers
  // and the detectors need not link the stereo code and its libraries.
  Result<std::shared_ptr<const ScanSource>> (*scans_with_depth)(Session&, Progress&) = nullptr;
};

}  // namespace revisit
