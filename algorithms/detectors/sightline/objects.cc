#include "algorithms/detectors/sightline/objects.h"

#include "algorithms/detectors/sightline/confidence.h"
#include "algorithms/detectors/sightline/doubts/doubts.h"
#include "algorithms/detectors/sightline/growth.h"
#include "algorithms/detectors/sightline/parts/part_objects.h"
#include "algorithms/detectors/sightline/pieces.h"
#include "algorithms/detectors/sightline/surveys/smear.h"

namespace revisit::sightline {
namespace {

constexpr float kLinkCells = 2.2f;
constexpr size_t kSmallestCore = 3;

}  // namespace

Result<std::vector<Object>> FindObjects(const Side& own, const Side& other,
                                        const Evidence& evidence, double min_confidence,
                                        Progress& progress) {
  Indices contradicted = evidence.examined;
  std::erase_if(contradicted,
                [&](uint32_t surfel) { return evidence.fates[surfel] != Fate::kContradicted; });
  std::vector<Indices> cores;
  for (const Indices& cluster :
       ClusterPoints(Select(own.surface.points_m, contradicted), kLinkCells * own.scale.cell_m)) {
    if (cluster.size() >= kSmallestCore) cores.push_back(Select(contradicted, cluster));
  }

  std::vector<Object> objects = GrowObjects(own, other, evidence, cores);
  REVISIT_TRY(WeighObjects(own, other, evidence, objects, progress));
  if (!own.has_rays) RuleOutSmears(own, objects);
  REVISIT_TRY(ScrutiniseObjects(own, other, evidence, min_confidence, objects, progress));
  return PartObjects(own, JoinPieces(own, std::move(objects), min_confidence), progress);
}

}  // namespace revisit::sightline
