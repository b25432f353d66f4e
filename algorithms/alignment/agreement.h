#pragma once

#include <span>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// How well a placed session fits its site. Floors fit anywhere, so both figures are taken over
// steep surface, unless there is hardly any.
struct Agreement {
  double overlap = 0;   // The share of the smaller of the two surfaces that lies on the other.
  double conflict = 0;  // Of the surface that rays reached, the share that they passed through.
};

struct AgreementCheck {
  Eigen::Vector3d origin_m;  // Of both surfaces.
  float cell_m;
  const PlaneMap& own_surface;
  const PlaneMap& site_surface;
  Session& own;  // With the alignment to check. Its rays judge the site's surface.
  std::span<Session* const> site;  // Their rays judge the session's surface.
};

Result<Agreement> MeasureAgreement(const AgreementCheck& check, Progress& progress);

}  // namespace revisit
