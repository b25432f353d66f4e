#pragma once

#include "algorithms/model/change_set.h"
#include "client/report/canvas.h"
#include "client/report/top_view.h"

namespace revisit::report {

// Paints the place in quiet tones over the top of the canvas: darker where it is higher, and pale
// and hatched where it was not judged. Returns the side of the square that one point covers.
int DrawBackdrop(Canvas& canvas, const ChangeSet& change_set, const TopView& view);

// How a pixel of this colour looks where it was not judged.
Rgb Dimmed(Rgb colour, int x, int y);

}  // namespace revisit::report
