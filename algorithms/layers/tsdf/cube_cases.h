#pragma once

#include <array>
#include <cstdint>
#include <vector>

// The triangles of marching cubes. Corner c of a cube lies at (c & 1, c >> 1 & 1, c >> 2).
namespace revisit::tsdf {

struct CubeEdge {
  uint8_t corner;  // The lower of its two.
  uint8_t axis;
};

using CubeTriangle = std::array<CubeEdge, 3>;

// Bit c of `inside` is set if corner c is behind the surface. Triangles run anticlockwise as seen
// from outside, and those of neighbouring cubes meet without gaps.
const std::vector<CubeTriangle>& TrianglesOfCube(uint8_t inside);

}  // namespace revisit::tsdf
