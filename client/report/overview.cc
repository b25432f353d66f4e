#include "client/report/overview.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "client/report/backdrop.h"
#include "client/report/markers.h"
#include "client/report/top_view.h"
#include "client/report/wording.h"

namespace revisit::report {
namespace {

constexpr int kWidthPx = 1200;
constexpr int kMaxViewHeightPx = 820;
constexpr int kStripHeightPx = 96;
constexpr float kIndentPx = 28;
constexpr float kTextPx = 16;
constexpr Rgb kStripColour = {246, 247, 249};
constexpr Rgb kQuietInk = {92, 100, 112};

void DrawTitle(Canvas& canvas, const ChangeSet& change_set, float y) {
  const float x = DrawText(canvas, {kIndentPx, y}, Headline(change_set), 22, kInk);
  std::string line = CoverageLine(change_set);
  if (const size_t count = change_set.warnings.size(); count > 0) {
    line += fmt::format(". See the report's {}", count == 1 ? "warning" : "warnings");
  }
  DrawText(canvas, {x + 20, y + 2}, line, kTextPx, kQuietInk);
}

void DrawLegend(Canvas& canvas, const ChangeSet& change_set, float y) {
  constexpr int kKeyPx = 9;  // Half the side of a key.
  float x = kIndentPx;
  const auto label = [&](std::string_view text) {
    x = DrawText(canvas, {x + 2 * kKeyPx + 9, y}, text, kTextPx, kInk) + 28;
  };
  for (const ChangeKind kind : kKinds) {
    DrawBadge(canvas, {x + kKeyPx, y}, kKeyPx, kind, "");
    label(fmt::format("{} {}", std::ranges::count(change_set.changes, kind, &Change::kind),
                      ChangeKindName(kind)));
  }
  const Eigen::Vector2i corner = Eigen::Vector2f(x, y - kKeyPx).cast<int>();
  for (int row = corner.y(); row < corner.y() + 2 * kKeyPx; ++row) {
    for (int column = corner.x(); column < corner.x() + 2 * kKeyPx; ++column) {
      canvas(column, row) = Dimmed({190, 195, 200}, column, row);
    }
  }
  label("not judged");
}

// The longest bar of 1, 2 or 5 times a power of ten that fits.
void DrawScaleBar(Canvas& canvas, double px_per_m, float y) {
  constexpr double kMaxBarPx = 220;
  const double most_m = kMaxBarPx / px_per_m,
               power_m = std::pow(10, std::floor(std::log10(most_m)));
  const double length_m = power_m * (most_m >= 5 * power_m ? 5 : most_m >= 2 * power_m ? 2 : 1);
  const float right = kWidthPx - kIndentPx, left = right - static_cast<float>(length_m * px_per_m);
  DrawLine(canvas, {left, y}, {right, y}, 2, kInk);
  for (const float x : {left, right}) DrawLine(canvas, {x, y - 5}, {x, y + 5}, 2, kInk);
  const std::string text = fmt::format("{:g} m", length_m);
  DrawText(canvas, {left - 12 - TextWidth(text, kTextPx), y}, text, kTextPx, kInk);
}

// The site's axes, less any that points nearly at the viewer.
void DrawAxes(Canvas& canvas, const TopView& view, const Eigen::Vector2f& origin) {
  for (int axis = 0; axis < 3; ++axis) {
    const Eigen::Vector2f way =
        (view.view_from_site.linear().col(axis).head<2>() / view.px_per_m).cast<float>();
    if (!(way.norm() > 0.6F)) continue;
    DrawLine(canvas, origin, origin + 22 * way.normalized(), 2, kQuietInk);
    DrawText(canvas, origin + 32 * way.normalized() - Eigen::Vector2f(4, 2), {&"xyz"[axis], 1},
             kTextPx, kQuietInk);
  }
}

}  // namespace

Canvas DrawOverview(const ChangeSet& change_set) {
  const TopView view = FitTopView(change_set, kWidthPx, kMaxViewHeightPx);
  Canvas canvas(kWidthPx, view.height_px + kStripHeightPx, kPaper);
  DrawChanges(canvas, change_set.changes, view, DrawBackdrop(canvas, change_set, view));

  const auto top = static_cast<float>(view.height_px);
  std::fill(&canvas(0, view.height_px), canvas.pixels.data() + canvas.pixels.size(), kStripColour);
  DrawTitle(canvas, change_set, top + 30);
  DrawLegend(canvas, change_set, top + 68);
  DrawAxes(canvas, view, {kWidthPx - 380, top + 48});
  DrawScaleBar(canvas, view.px_per_m, top + 48);
  return canvas;
}

}  // namespace revisit::report
