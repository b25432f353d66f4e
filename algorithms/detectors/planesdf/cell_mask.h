#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "algorithms/imaging/image.h"

// Sets of cells of a plane's grid. Cell (x, y) is centred on voxel (x, y, 0).
namespace revisit::planesdf {

using Cells = std::vector<Eigen::Vector2i>;
using CellMask = Image<uint8_t>;

inline Eigen::Vector2i CellAt(const Eigen::Vector3f& position) {
  return position.head<2>().array().round().cast<int>();
}

// The groups of set cells that touch by a side or a corner, by their first cell.
std::vector<Cells> ConnectedComponents(CellMask mask);

// Sets each of the cells, and those within `reach` of one along both axes.
void Stamp(const Cells& cells, int reach, CellMask& mask);

}  // namespace revisit::planesdf
