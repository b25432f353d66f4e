#pragma once

#include <span>
#include <string>

#include "algorithms/model/site_map.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

struct DatedSession {
  Session* session = nullptr;  // Aligned.
  std::string uid;             // Differs from that of any other session that has had its name.
  int64_t time_ns = 0;
};

std::vector<Session*> SessionsOf(std::span<const DatedSession> dated);

// Whether that kind of map is built from its own layers of the scans. The others need only what
// lasts when scans are dropped.
inline bool NeedsRays(MapKind kind) {
  return kind == MapKind::kStatic || kind == MapKind::kPosterior;
}

// Every option of that kind of map with the value that it would be made with. Fails with
// kInvalidArgument on an unknown option or a value out of range.
Result<Settings> ResolveMapSettings(MapKind kind, const Settings& settings);

// The map of a site's sessions, which are in the order of time. Those that cannot serve it are left
// out with a warning. `site_layers` keeps what a later call can build on; the result does not
// depend on it. Calls for one site must not overlap.
Result<SiteMap> MapSite(MapKind kind, const Settings& settings,
                        std::span<const DatedSession> sessions, LayerStore& site_layers,
                        Progress& progress);

}  // namespace revisit
