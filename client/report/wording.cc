#include "client/report/wording.h"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace revisit::report {

Rgb KindColour(ChangeKind kind) {
  switch (kind) {
    case ChangeKind::kAdded:
      return {0, 114, 178};
    case ChangeKind::kRemoved:
      return {213, 94, 0};
    case ChangeKind::kMoved:
      return {0, 158, 115};
    case ChangeKind::kRecolored:
      break;
  }
  return {204, 121, 167};
}

std::string Headline(const ChangeSet& change_set) {
  const size_t count = change_set.changes.size();
  return count == 0 ? "No changes found" : fmt::format("{} change{}", count, count == 1 ? "" : "s");
}

int CoveragePercent(const ChangeSet& change_set) {
  return static_cast<int>(change_set.coverage * 100 + 1e-9);
}

std::string CoverageLine(const ChangeSet& change_set) {
  return fmt::format("{}% of the earlier surface was judged", CoveragePercent(change_set));
}

double TurnDeg(const Eigen::Isometry3d& motion) {
  return Eigen::AngleAxisd(motion.linear()).angle() * 180 / std::numbers::pi;
}

}  // namespace revisit::report
