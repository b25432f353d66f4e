#include "algorithms/layers/tsdf/cube_cases.h"

#include <algorithm>
#include <bit>
#include <map>

namespace revisit::tsdf {
namespace {

int EdgeCode(unsigned a, unsigned b) { return 3 * std::min(a, b) + std::countr_zero(a ^ b); }
CubeEdge EdgeOfCode(int code) {
  return {static_cast<uint8_t>(code / 3), static_cast<uint8_t>(code % 3)};
}

// For each edge that the surface cuts, the next one along its outline. Going round each face, a run
// of inside corners is cut off by itself. That depends on the face alone, so neighbours agree.
std::map<int, int> OutlineSteps(unsigned inside) {
  std::map<int, int> steps;
  for (unsigned axis = 0; axis < 3; ++axis) {
    const unsigned u = 1 << (axis + 1) % 3, v = 1 << (axis + 2) % 3, far = 1 << axis;
    using Face = std::array<unsigned, 4>;  // Anticlockwise from outside the cube.
    for (const Face& face : {Face{0, v, u | v, u}, Face{far, far | u, far | u | v, far | v}}) {
      const auto is_inside = [&](int i) { return (inside >> face[i % 4] & 1) != 0; };
      for (int before = 0; before < 4; ++before) {
        if (is_inside(before) || !is_inside(before + 1)) continue;
        int last = before + 1;
        while (is_inside(last + 1)) ++last;
        steps[EdgeCode(face[before], face[(before + 1) % 4])] =
            EdgeCode(face[last % 4], face[(last + 1) % 4]);
      }
    }
  }
  return steps;
}

std::vector<CubeTriangle> Triangulate(unsigned inside) {
  std::vector<CubeTriangle> triangles;
  for (std::map<int, int> steps = OutlineSteps(inside); !steps.empty();) {
    std::vector<CubeEdge> outline;
    for (int edge = steps.begin()->first; steps.contains(edge);
         edge = steps.extract(edge).mapped()) {
      outline.push_back(EdgeOfCode(edge));
    }
    for (size_t i = 2; i < outline.size(); ++i) {
      triangles.push_back({outline[0], outline[i - 1], outline[i]});
    }
  }
  return triangles;
}

}  // namespace

const std::vector<CubeTriangle>& TrianglesOfCube(uint8_t inside) {
  static const auto kCases = [] {
    std::array<std::vector<CubeTriangle>, 256> cases;
    for (unsigned i = 0; i < cases.size(); ++i) cases[i] = Triangulate(i);
    return cases;
  }();
  return kCases[inside];
}

}  // namespace revisit::tsdf
