#include "algorithms/detectors/sightline/parts/part_objects.h"

#include <algorithm>

#include "algorithms/detectors/sightline/appearance.h"
#include "algorithms/detectors/sightline/parts/convex_parts.h"
#include "algorithms/detectors/sightline/parts/veil.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::sightline {
namespace {

constexpr size_t kFewestCellsToPart = 200;
constexpr float kChromaPerGapCell = 0.001f;  // So that of like parts the nearest join first.
constexpr size_t kFewestCoreCells = 25;

struct Part {
  Object object;
  Eigen::Vector3f colour;  // Its chroma, and its brightness on a like scale.
  Eigen::AlignedBox3f box;

  void Measure(const Side& own) {
    std::vector<float> brightness;
    for (const uint32_t surfel : object.surfels) {
      box.extend(own.PointM(surfel));
      brightness.push_back(std::ranges::max(own.surface.surfels[surfel].colour));
    }
    // Shading halves the brightness of one paint, so it counts for little.
    colour << ChromaOfSurfels(own, object.surfels).value(),
        0.04f * std::log(10 + Median(std::move(brightness)));
  }
};

// The two parts that are likeliest to be one thing, if any are.
std::optional<std::pair<size_t, size_t>> LikeliestPair(const std::vector<Part>& parts,
                                                       float cell_m) {
  std::optional<std::pair<size_t, size_t>> pair;
  float least = 0.7f * kSameChroma;
  for (size_t a = 0; a < parts.size(); ++a) {
    for (size_t b = a + 1; b < parts.size(); ++b) {
      const float gap_cells = parts[a].box.exteriorDistance(parts[b].box) / cell_m;
      const bool slight =
          std::min(parts[a].object.core.size(), parts[b].object.core.size()) < kFewestCoreCells;
      const float unlikeness = (parts[a].colour - parts[b].colour).norm() * (slight ? 0.02f : 1) +
                               gap_cells * kChromaPerGapCell;
      if (unlikeness >= least) continue;
      least = unlikeness;
      pair = {a, b};
    }
  }
  return pair;
}

Result<std::vector<Part>> PartsOf(const Side& own, const Object& object,
                                  const SightedObject& sighted) {
  REVISIT_ASSIGN(const Indices numbers, CutIntoConvexParts(own, object.surfels, sighted));
  std::vector<Part> parts(std::ranges::max(numbers) + 1, {{.confidence = object.confidence}});
  Indices core = object.core;
  std::ranges::sort(core);
  for (size_t i = 0; i < numbers.size(); ++i) {
    Object& part = parts[numbers[i]].object;
    part.surfels.push_back(object.surfels[i]);
    if (std::ranges::binary_search(core, object.surfels[i])) part.core.push_back(object.surfels[i]);
  }
  for (Part& part : parts) part.Measure(own);
  while (const auto pair = LikeliestPair(parts, own.scale.cell_m)) {
    Part& kept = parts[pair->first];
    std::ranges::copy(parts[pair->second].object.surfels, std::back_inserter(kept.object.surfels));
    std::ranges::copy(parts[pair->second].object.core, std::back_inserter(kept.object.core));
    kept.Measure(own);
    parts.erase(parts.begin() + pair->second);
  }
  return parts;
}

}  // namespace

Result<std::vector<Object>> PartObjects(const Side& own, std::vector<Object> objects,
                                        Progress& progress) {
  if (!own.has_rays) return objects;
  std::vector<Indices> cores;
  for (const Object& object : objects) cores.push_back(object.core);
  REVISIT_ASSIGN(const std::vector<SightedObject> sighted, FindSightings(own, cores, progress));
  std::vector<Object> parted;
  REVISIT_TRY(ParallelThenInOrder(objects.size(), progress, [&](size_t i) -> Result<OrderedStep> {
    REVISIT_TRY(TrimVeil(own, sighted[i], objects[i]));
    std::vector<Part> parts;
    if (!objects[i].surfels.empty()) parts = {{objects[i]}};
    if (own.surface.has_colour && objects[i].surfels.size() >= kFewestCellsToPart) {
      REVISIT_ASSIGN(parts, PartsOf(own, objects[i], sighted[i]));
    }
    return OrderedStep([&parted, parts] {
      for (const Part& part : parts) parted.push_back(part.object);
    });
  }));
  return parted;
}

}  // namespace revisit::sightline
