#include "client/report/backdrop.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace revisit::report {
namespace {

constexpr Rgb kLowTone = {222, 225, 229};
constexpr Rgb kHighTone = {84, 93, 108};
constexpr float kNothingM = -std::numeric_limits<float>::infinity();
constexpr int kPatchPx = 8;

struct Dot {
  int16_t x = 0;
  int16_t y = 0;
  float height_m = 0;
  std::optional<Rgb> colour;
  bool judged = true;
};

void AddDots(const SiteCloud& cloud, bool judged, const TopView& view, std::vector<Dot>& dots) {
  for (size_t i = 0; i < cloud.points_m.size(); ++i) {
    const Eigen::Vector3f at = view.Project(cloud.points_m[i]);
    if (at.x() >= 0 && at.y() >= 0 && at.x() < view.width_px && at.y() < view.height_px &&
        at.z() <= view.cut_m) {
      dots.push_back({static_cast<int16_t>(at.x()), static_cast<int16_t>(at.y()), at.z(),
                      cloud.colours.empty() ? std::nullopt : std::optional(cloud.colours[i]),
                      judged});
    }
  }
}

// Takes away what hangs over open ground: tree tops, lamps, and ceilings that are not flat.
void CutOverhangs(const TopView& view, std::vector<Dot>& dots) {
  constexpr float kHeadroomM = 2.2F;
  Image<float> ground_m(view.width_px / kPatchPx + 1, view.height_px / kPatchPx + 1, -kNothingM);
  for (const Dot& dot : dots) {
    float& lowest_m = ground_m(dot.x / kPatchPx, dot.y / kPatchPx);
    lowest_m = std::min(lowest_m, dot.height_m);
  }
  std::erase_if(dots, [&](const Dot& dot) {
    return dot.height_m > ground_m(dot.x / kPatchPx, dot.y / kPatchPx) + kHeadroomM;
  });
}

// Wide enough to close the gaps between the points of a patch of median density.
int DotSidePx(const TopView& view, const std::vector<Dot>& dots) {
  Image<int> counts(view.width_px / kPatchPx + 1, view.height_px / kPatchPx + 1);
  for (const Dot& dot : dots) counts(dot.x / kPatchPx, dot.y / kPatchPx) += dot.judged;
  std::erase(counts.pixels, 0);
  if (counts.pixels.empty()) return 2;
  const auto median = counts.pixels.begin() + std::ssize(counts.pixels) / 2;
  std::ranges::nth_element(counts.pixels, median);
  return std::clamp(static_cast<int>(std::ceil(1.5 * kPatchPx / std::sqrt(*median))), 1, 6);
}

Rgb ToneOf(const Dot& dot, float top_m) {
  constexpr float kOwnColourShare = 0.3F;  // More would compete with the colours of the changes.
  const Rgb tone = Mix(kLowTone, kHighTone, std::clamp(dot.height_m / top_m, 0.0F, 1.0F));
  return dot.colour ? Mix(tone, *dot.colour, kOwnColourShare) : tone;
}

// A dot covers several pixels anyway, so the backdrop is worked out at half the resolution.
TopView Halved(TopView view) {
  view.view_from_site.prescale(Eigen::Vector3d(0.5, 0.5, 1));
  view.width_px = (view.width_px + 1) / 2;
  view.height_px = (view.height_px + 1) / 2;
  view.px_per_m /= 2;
  return view;
}

// What stands on one pixel.
struct Column {
  float top_m = kNothingM;
  Rgb tone{};
  bool judged = true;  // Of the top.
  int doubt = 0;       // Negative if most was judged, as on a wall whose rim alone was not.
};

Image<Column> Stack(const std::vector<Dot>& dots, int side_px, const TopView& view) {
  constexpr int kUnjudgedWeight = 4;
  float top_m = 0.01F;
  for (const Dot& dot : dots) top_m = std::max(top_m, dot.height_m);
  // The backdrop may hold the unjudged surface too, so that is lifted a little to show.
  const float lift_m = 0.02F * top_m;
  Image<Column> columns(view.width_px, view.height_px);
  for (const Dot& dot : dots) {
    const Rgb tone = ToneOf(dot, top_m);
    const float height_m = dot.height_m + (dot.judged ? 0 : lift_m);
    const int left = dot.x - side_px / 2, top = dot.y - side_px / 2;
    for (int y = std::max(top, 0); y < std::min(top + side_px, view.height_px); ++y) {
      for (int x = std::max(left, 0); x < std::min(left + side_px, view.width_px); ++x) {
        Column& column = columns(x, y);
        column.doubt += dot.judged ? -1 : kUnjudgedWeight;
        if (height_m > column.top_m) column = {height_m, tone, dot.judged, column.doubt};
      }
    }
  }
  return columns;
}

// Closes the pinholes between dots: a pixel with higher ones on opposite sides shows the lower.
const Column& ColumnOrNeighbour(const Image<Column>& columns, int x, int y, int reach_px) {
  constexpr float kStepM = 0.1F;
  const Column& own = columns(x, y);
  for (const auto& [dx, dy] : {std::pair(reach_px, 0), std::pair(0, reach_px)}) {
    if (!columns.Contains(x - dx, y - dy) || !columns.Contains(x + dx, y + dy)) continue;
    const Column &a = columns(x - dx, y - dy), &b = columns(x + dx, y + dy);
    const Column& lower = a.top_m < b.top_m ? a : b;
    if (lower.top_m > own.top_m + kStepM) return lower;
  }
  return own;
}

}  // namespace

Rgb Dimmed(Rgb colour, int x, int y) {
  constexpr Rgb kWash = {252, 246, 226}, kHatch = {214, 196, 140};
  return Mix(colour, (x + y) % 8 < 2 ? kHatch : kWash, 0.7F);
}

int DrawBackdrop(Canvas& canvas, const ChangeSet& change_set, const TopView& view) {
  const TopView half = Halved(view);
  std::vector<Dot> dots;
  dots.reserve(change_set.backdrop.points_m.size() + change_set.unjudged.points_m.size());
  AddDots(change_set.backdrop, true, half, dots);
  AddDots(change_set.unjudged, false, half, dots);
  CutOverhangs(half, dots);
  const int side_px = DotSidePx(half, dots);
  const Image<Column> columns = Stack(dots, side_px, half);
  for (int y = 0; y < view.height_px; ++y) {
    for (int x = 0; x < view.width_px; ++x) {
      const Column& column = ColumnOrNeighbour(columns, x / 2, y / 2, (side_px + 1) / 2);
      if (column.top_m == kNothingM) continue;
      canvas(x, y) = column.judged || column.doubt < 0 ? column.tone : Dimmed(column.tone, x, y);
    }
  }
  return 2 * side_px;
}

}  // namespace revisit::report
