#include "algorithms/detectors/planesdf/cell_mask.h"

#include <utility>

namespace revisit::planesdf {
namespace {

// Clears the component of a set cell, and returns it.
Cells TakeComponent(const Eigen::Vector2i& seed, CellMask& mask) {
  Cells cells = {seed};
  mask(seed.x(), seed.y()) = 0;
  for (size_t next = 0; next < cells.size(); ++next) {
    for (int step = 0; step < 9; ++step) {
      const int x = cells[next].x() + step % 3 - 1;
      const int y = cells[next].y() + step / 3 - 1;
      if (mask.Contains(x, y) && std::exchange(mask(x, y), 0) != 0) cells.emplace_back(x, y);
    }
  }
  return cells;
}

}  // namespace

std::vector<Cells> ConnectedComponents(CellMask mask) {
  std::vector<Cells> components;
  for (int y = 0; y < mask.height; ++y) {
    for (int x = 0; x < mask.width; ++x) {
      if (mask(x, y) != 0) components.push_back(TakeComponent({x, y}, mask));
    }
  }
  return components;
}

void Stamp(const Cells& cells, int reach, CellMask& mask) {
  for (const Eigen::Vector2i& cell : cells) {
    for (int y = cell.y() - reach; y <= cell.y() + reach; ++y) {
      for (int x = cell.x() - reach; x <= cell.x() + reach; ++x) {
        if (mask.Contains(x, y)) mask(x, y) = 1;
      }
    }
  }
}

}  // namespace revisit::planesdf
