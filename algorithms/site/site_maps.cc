#include "algorithms/site/site_maps.h"

#include "algorithms/site/posterior_map.h"
#include "algorithms/site/static_map.h"
#include "algorithms/volume/lattice.h"

namespace revisit {
namespace {

struct MapOptions {
  tsdf::TsdfOptions of_static;
  posterior::PosteriorOptions of_posterior;

  Result<Settings> Apply(MapKind kind, const Settings& settings) {
    if (WantsPaperValues(settings)) of_static = tsdf::TsdfOptions::OfPaper();
    const std::vector<Option> declared =
        kind == MapKind::kStatic ? of_static.Declare() : of_posterior.DeclareForMap();
    REVISIT_TRY(ApplySettings(declared, settings));
    return CurrentSettings(declared);
  }
};

}  // namespace

std::vector<Visit*> VisitsOf(std::span<const DatedVisit> dated) {
  std::vector<Visit*> visits;
  for (const DatedVisit& one : dated) visits.push_back(one.visit);
  return visits;
}

Result<Settings> ResolveMapSettings(MapKind kind, const Settings& settings) {
  return MapOptions().Apply(kind, settings);
}

Result<SiteMap> MapSite(MapKind kind, const Settings& settings, std::span<const DatedVisit> visits,
                        LayerStore& site_layers, Progress& progress) {
  MapOptions options;
  SiteMap map{.kind = kind};
  REVISIT_ASSIGN(map.options, options.Apply(kind, settings));
  std::vector<DatedVisit> usable;
  Status refusal = FailedPrecondition("the site has no sealed session that could be placed");
  for (const DatedVisit& dated : visits) {
    const Status fit = CheckSweepsVolume(*dated.visit, "the map", kind == MapKind::kPosterior);
    if (fit.ok()) {
      usable.push_back(dated);
      map.sessions.push_back(dated.visit->name);
      continue;
    }
    if (fit.code() != StatusCode::kFailedPrecondition) return fit;
    map.warnings.push_back(fit.message());
    refusal = fit;
  }
  if (usable.empty()) return refusal;
  REVISIT_TRY(kind == MapKind::kStatic
                  ? FillStaticMap(usable, options.of_static, site_layers, map, progress)
                  : FillPosteriorMap(usable, options.of_posterior, map, progress));
  return map;
}

}  // namespace revisit
