#include "algorithms/site/maps/site_maps.h"

#include "algorithms/layers/volume/lattice.h"
#include "algorithms/site/maps/cloud_map.h"
#include "algorithms/site/maps/occupancy_map.h"
#include "algorithms/site/maps/posterior_map.h"
#include "algorithms/site/maps/static_map.h"

namespace revisit {
namespace {

struct MapOptions {
  tsdf::TsdfOptions of_static;
  posterior::PosteriorOptions of_posterior;
  OccupancyOptions of_occupancy;

  Result<Settings> Apply(MapKind kind, const Settings& settings) {
    if (WantsPaperValues(settings)) of_static = tsdf::TsdfOptions::OfPaper();
    std::vector<Option> declared;
    if (kind == MapKind::kStatic) declared = of_static.Declare();
    if (kind == MapKind::kPosterior) declared = of_posterior.DeclareForMap();
    if (kind == MapKind::kOccupancy) declared = of_occupancy.Declare();
    REVISIT_TRY(ApplySettings(declared, settings));
    return CurrentSettings(declared);
  }
};

Status FillFromKnownSurface(std::span<const DatedSession> sessions, const MapOptions& options,
                            LayerStore& site_layers, SiteMap& map, Progress& progress) {
  REVISIT_ASSIGN(
      const KnownSurface known,
      GatherKnownSurface(sessions, site_layers, map.kind == MapKind::kCurrent, progress));
  progress.BeginStage("tile");
  if (map.kind != MapKind::kOccupancy) return FillCloudMap(known, sessions, map, progress);
  return FillOccupancyMap(known, sessions, options.of_occupancy, map, progress);
}

}  // namespace

std::vector<Session*> SessionsOf(std::span<const DatedSession> dated) {
  std::vector<Session*> sessions;
  for (const DatedSession& one : dated) sessions.push_back(one.session);
  return sessions;
}

Result<Settings> ResolveMapSettings(MapKind kind, const Settings& settings) {
  return MapOptions().Apply(kind, settings);
}

Result<SiteMap> MapSite(MapKind kind, const Settings& settings,
                        std::span<const DatedSession> sessions, LayerStore& site_layers,
                        Progress& progress) {
  MapOptions options;
  SiteMap map{.kind = kind};
  REVISIT_ASSIGN(map.options, options.Apply(kind, settings));
  std::vector<DatedSession> usable;
  Status refusal = FailedPrecondition("the site has no sealed session that could be placed");
  for (const DatedSession& dated : sessions) {
    const Status fit =
        NeedsRays(kind) ? CheckSweepsVolume(*dated.session, "the map", kind == MapKind::kPosterior)
                        : Status();
    if (fit.ok()) {
      usable.push_back(dated);
      map.sessions.push_back(dated.session->name);
      continue;
    }
    if (fit.code() != StatusCode::kFailedPrecondition) return fit;
    map.warnings.push_back(fit.message());
    refusal = fit;
  }
  if (usable.empty()) return refusal;
  map.up = usable.front().session->alignment.value().up;
  if (kind == MapKind::kStatic) {
    REVISIT_TRY(FillStaticMap(usable, options.of_static, site_layers, map, progress));
  } else if (kind == MapKind::kPosterior) {
    REVISIT_TRY(FillPosteriorMap(usable, options.of_posterior, map, progress));
  } else {
    REVISIT_TRY(FillFromKnownSurface(usable, options, site_layers, map, progress));
  }
  return map;
}

}  // namespace revisit
