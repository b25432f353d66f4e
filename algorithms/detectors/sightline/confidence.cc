#include "algorithms/detectors/sightline/confidence.h"

#include <algorithm>

#include "algorithms/detectors/sightline/surveys/survey_witness.h"
#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/views/session_views.h"

namespace revisit::sightline {
namespace {

// What speaks for and against an object. Counts of scans are means over its core.
struct Signs {
  double core_cells = 0;
  double clear_cells =
      0;  // Well away from the other session's surface, and deep in its free space.
  double own_ended = 0;
  double own_passed = 0;
  double other_passed = 0;
  double other_passed_wide = 0;  // With two and with three times the margin, added up.
  double beside_passer_by = 0;   // The share of the surface around it that was on the move.
};

double ShareOnTheMove(const Side& own, const Evidence& evidence, const Indices& core) {
  double around = 0;
  double moving = 0;
  for (size_t i = 0; i < core.size(); i += 1 + core.size() / 200) {
    own.index.ForEachWithin(own.PointM(core[i]), 2.2f * own.scale.cell_m,
                            [&](uint32_t surfel, float) {
                              around += 1;
                              moving += evidence.fates[surfel] == Fate::kPassingBy;
                            });
  }
  return moving / around;
}

// With a normal wherever the surfels are flat.
std::vector<Query> OrientedQueries(const Side& own, const Indices& surfels) {
  std::vector<Query> queries = own.QueriesAt(surfels);
  MomentGrid grid(2.5f * own.scale.cell_m);
  for (const Query& query : queries) grid.Add(query.point_m, 1);
  const PlaneMap planes(grid);
  for (Query& query : queries) {
    const LocalPlane& plane = *planes.Near(query.point_m);
    if (plane.flatness > 0.3f) query.normal = plane.normal;
  }
  return queries;
}

// `wide` and `widest` hold the other session's votes on the core with larger margins.
Signs SignsOf(const Side& own, const Side& other, const Evidence& evidence, const Indices& core,
              std::span<const Votes> wide, std::span<const Votes> widest) {
  const double cells_per_surfel = Square(own.surface.cell_m / own.scale.cell_m);
  const double share = 1.0 / core.size();
  Signs signs{.core_cells = cells_per_surfel * core.size(),
              .beside_passer_by = ShareOnTheMove(own, evidence, core)};
  for (size_t i = 0; i < core.size(); ++i) {
    const uint32_t surfel = core[i];
    if (wide[i].passed > 0 &&
        !other.index.AnyWithin(own.PointM(surfel), 2 * own.LevelOfDetectionM(surfel))) {
      signs.clear_cells += cells_per_surfel;
    }
    signs.own_ended += share * evidence.own_votes[surfel].ended;
    signs.own_passed += share * evidence.own_votes[surfel].passed;
    signs.other_passed += share * evidence.other_votes[surfel].passed;
    signs.other_passed_wide += share * (wide[i].passed + widest[i].passed);
  }
  return signs;
}

// How far a second scan can be expected to back up the first: not at all in a session of one scan.
double Redundancy(const Side& side) {
  return std::min(1.0, (side.session.scans->headers().size() - 1) / 12.0);
}

double LogOdds(const Signs& signs, const Side& own, const Side& other, bool planar) {
  const double cells_for_even_odds = planar ? 8 : 11;  // A planar lidar sees one slice of a thing.
  const auto excess = [](double value) { return std::max(0.0, value); };
  const double size =
      std::min(5.0, 2.2 * std::log((signs.clear_cells + 0.1) / cells_for_even_odds));
  // A slab beside a parallel surface is pose error or depth bias: little of it stands clear.
  const double slab = excess(std::log(0.3 * signs.core_cells / (signs.clear_cells + 0.1)));
  // Where its own session's rays pass too (a thin rail, a grazing view), the other's prove little.
  const double leaky = 32 * excess(signs.own_passed / (signs.other_passed_wide + 0.1) - 0.03);
  // One scan alone can be bent by motion, or have caught someone walking past.
  const double one_witness = 3 * Redundancy(other) * excess(2 - signs.other_passed);
  const double glimpsed = 4.5 * Redundancy(own) * excess(2 - signs.own_ended);
  const double trail = 15 * excess(signs.beside_passer_by - 0.15);
  return size - slab - leaky - one_witness - glimpsed - trail;
}

}  // namespace

Status WeighObjects(const Side& own, const Side& other, const Evidence& evidence,
                    std::vector<Object>& objects, Progress& progress) {
  Indices cores;
  for (const Object& object : objects)
    cores.insert(cores.end(), object.core.begin(), object.core.end());
  // All that a planar lidar sees is flat, but only because its rays are.
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(own.session));
  const bool planar = views->sampling().planar;
  const std::vector<Query> queries = planar ? own.QueriesAt(cores) : OrientedQueries(own, cores);
  REVISIT_ASSIGN(const std::vector<Votes> wide, other.Ask(queries, other.margin(2), progress));
  REVISIT_ASSIGN(const std::vector<Votes> widest, other.Ask(queries, other.margin(3), progress));

  size_t first = 0;
  for (Object& object : objects) {
    const size_t size = object.core.size();
    const Signs signs =
        SignsOf(own, other, evidence, object.core, std::span(wide).subspan(first, size),
                std::span(widest).subspan(first, size));
    first += size;
    const bool possible = other.has_rays || StandsOnSurvey(other, own.QueriesAt(object.core));
    object.confidence = possible ? 1 / (1 + std::exp(-LogOdds(signs, own, other, planar))) : 0;
  }
  return {};
}

}  // namespace revisit::sightline
