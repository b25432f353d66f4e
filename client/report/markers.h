#pragma once

#include <string_view>
#include <vector>

#include "algorithms/model/change_set.h"
#include "client/report/canvas.h"
#include "client/report/top_view.h"

namespace revisit::report {

// Each change's points, an arrow for a move, and its id on a badge that keeps clear of the others.
void DrawChanges(Canvas& canvas, const std::vector<Change>& changes, const TopView& view,
                 int dot_side_px);

// The kind shows in the badge's shape as well as its colour.
void DrawBadge(Canvas& canvas, const Eigen::Vector2f& centre, float radius, ChangeKind kind,
               std::string_view text);

}  // namespace revisit::report
