#pragma once

#include <string>

#include "algorithms/model/change_set.h"

// What the picture and the page say and show alike.
namespace revisit::report {

inline constexpr ChangeKind kKinds[] = {ChangeKind::kAdded, ChangeKind::kRemoved,
                                        ChangeKind::kMoved, ChangeKind::kRecolored};

// From the palette of Okabe and Ito, which colour-blind readers can tell apart.
Rgb KindColour(ChangeKind kind);

std::string Headline(const ChangeSet& change_set);      // "3 changes"
int CoveragePercent(const ChangeSet& change_set);       // Rounded down, so that 100 means all.
std::string CoverageLine(const ChangeSet& change_set);  // "81% of the earlier surface was judged"

double TurnDeg(const Eigen::Isometry3d& motion);

}  // namespace revisit::report
