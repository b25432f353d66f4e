#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/site/history/session_series.h"
#include "algorithms/site/history/trust.h"
#include "algorithms/site/history/work_ledger.h"

namespace revisit::history {

// What happened at one place. A move is two of these.
enum class EventKind : uint32_t { kAppeared, kDisappeared, kRecolored };

// What a detector found at one place between two members.
struct Observation {
  std::string name;  // The same in every job.
  EventKind kind = EventKind::kAppeared;
  size_t before = 0;
  size_t after = 0;
  std::string detector;
  double confidence = 0;
  float cell_m = 0;                       // The coarser of the two members'.
  bool in_colour = false;                 // Both members have colour.
  std::vector<Eigen::Vector3d> points_m;  // Thinned, in the site's frame.
  Eigen::AlignedBox3d box_m;

  // For the first end of a move. The next observation is the other.
  bool moved = false;
  std::optional<Eigen::Isometry3d> T_after_before;
};

// Runs the detectors of each member that is not flagged against its references, unless that has
// been done. A member whose scans were dropped keeps what was found while it had them.
Result<std::vector<Observation>> GatherObservations(SessionSeries& series,
                                                    const std::vector<Trust>& trust_levels,
                                                    WorkLedger& ledger);

}  // namespace revisit::history
