#include "tests/benchmarks/posterior_simulation/plot.h"

#include <fmt/format.h>

#include <cmath>

namespace revisit::bench {
namespace {

constexpr int kPanelPx = 300;
constexpr int kAxisPx = 230;
constexpr double kTopRmse = 0.4;
constexpr const char* kInks[] = {"#000000", "#0072b2", "#009e73", "#d55e00",
                                 "#e69f00", "#cc79a7", "#999999"};

std::string Label(double x, double y, std::string_view text, std::string_view anchor = "middle",
                  std::string_view ink = "#000000") {
  return fmt::format("<text x=\"{:.0f}\" y=\"{:.0f}\" text-anchor=\"{}\" fill=\"{}\">{}</text>\n",
                     x, y, anchor, ink, text);
}

std::string DrawPanel(const Panel& panel, std::span<const int> observations) {
  const auto x_of = [&](double n) {
    return kAxisPx * std::log(n / observations.front()) /
           std::log(1.0 * observations.back() / observations.front());
  };
  const auto y_of = [](double rmse) { return kAxisPx * (1 - rmse / kTopRmse); };
  std::string svg = Label(kAxisPx / 2.0, -10, panel.title);
  for (const double rmse : {0.0, 0.1, 0.2, 0.3, 0.4}) {
    svg += fmt::format("<path d=\"M0 {:.0f}h{}\" stroke=\"#dddddd\"/>\n", y_of(rmse), kAxisPx);
    svg += Label(-6, y_of(rmse) + 4, fmt::format("{:.1f}", rmse), "end");
  }
  for (const int n : observations) svg += Label(x_of(n), kAxisPx + 16, fmt::to_string(n));
  for (size_t curve = 0; curve < panel.curves.size(); ++curve) {
    svg += fmt::format("<polyline fill=\"none\" stroke-width=\"1.5\" stroke=\"{}\" points=\"",
                       kInks[curve]);
    for (size_t i = 0; i < observations.size(); ++i) {
      svg +=
          fmt::format("{:.1f},{:.1f} ", x_of(observations[i]), y_of(panel.curves[curve].rmse[i]));
    }
    svg += "\"/>\n";
  }
  return svg;
}

}  // namespace

std::string PlotPanels(const std::vector<Panel>& panels, std::span<const int> observations) {
  const size_t rows_px = (panels.size() + 2) / 3 * kPanelPx;
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" "
      "font-family=\"sans-serif\" "
      "font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n",
      3 * kPanelPx, rows_px + 50);
  for (size_t i = 0; i < panels.size(); ++i) {
    svg += fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n", 45 + i % 3 * kPanelPx,
                       35 + i / 3 * kPanelPx, DrawPanel(panels[i], observations));
  }
  svg += Label(1.5 * kPanelPx, rows_px + 8, "RMSE of the map against observations of each voxel");
  for (size_t curve = 0; curve < panels.front().curves.size(); ++curve) {
    svg += Label(90 + 120 * curve, rows_px + 34, "&#9632; " + panels.front().curves[curve].name,
                 "middle", kInks[curve]);
  }
  return svg + "</svg>\n";
}

}  // namespace revisit::bench
