#include "algorithms/detectors/sightline/objects.h"

#include "algorithms/detectors/sightline/confidence.h"
#include "algorithms/detectors/sightline/growth.h"

namespace revisit::sightline {
namespace {

constexpr float kLinkCells = 2.2f;
constexpr size_t kSmallestCore = 3;

}  // namespace

Result<std::vector<Object>> FindObjects(const Side& own, const Side& other,
                                        const Evidence& evidence, double min_confidence,
                                        const Progress& progress) {
  Indices contradicted = evidence.examined;
  std::erase_if(contradicted,
                [&](uint32_t surfel) { return evidence.fates[surfel] != Fate::kContradicted; });
  std::vector<Indices> cores;
  for (const Indices& cluster :
       ClusterPoints(Select(own.surface.points_m, contradicted), kLinkCells * own.scale.cell_m)) {
    if (cluster.size() >= kSmallestCore) cores.push_back(Select(contradicted, cluster));
  }

  std::vector<Object> objects = GrowObjects(own, other, evidence, cores);
  for (Object& object : objects) {
    REVISIT_TRY(progress.Check());
    object.confidence = ConfidenceIn(own, other, evidence, object);
  }
  std::erase_if(objects, [&](const Object& object) { return object.confidence < min_confidence; });
  return objects;
}

}  // namespace revisit::sightline
