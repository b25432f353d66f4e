#pragma once

#include <span>
#include <string>
#include <vector>

namespace revisit::bench {

struct Curve {
  std::string name;
  std::vector<double> rmse;  // One for each number of observations.
};

struct Panel {
  std::string title;
  std::vector<Curve> curves;  // The same ones in every panel.
};

// An SVG picture of the panels, three to a row, over a logarithmic axis of `observations`.
std::string PlotPanels(const std::vector<Panel>& panels, std::span<const int> observations);

}  // namespace revisit::bench
