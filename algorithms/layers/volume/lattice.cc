#include "algorithms/layers/volume/lattice.h"

#include <fmt/format.h>

#include "algorithms/layers/views/session_views.h"

namespace revisit {

Lattice Lattice::Near(const Session& session, double voxel_m) {
  Lattice lattice{.voxel_m = voxel_m};
  const Eigen::Array3d start_m = session.alignment.value().T_site_sensor.front().translation();
  lattice.origin_m = (start_m / lattice.tile_m()).round() * lattice.tile_m();
  return lattice;
}

Status CheckSweepsVolume(Session& session, std::string_view method, bool planar_will_do) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  const bool flat = !planar_will_do && views->Extrusion(session.alignment.value().T_site_sensor);
  if (views->has_rays() && !flat) return {};
  return FailedPrecondition(fmt::format(
      "{} needs to know which space is free, but session '{}' {}. The default detector can compare "
      "it",
      method, session.name,
      flat ? "has only a planar lidar" : "is a survey, whose viewpoints are unknown"));
}

Result<double> ChooseVoxelM(std::span<Session* const> sessions, double wanted_m, double cells) {
  constexpr double kFinestCells = 0.3;
  double cell_m = 0;
  for (Session* session : sessions) {
    REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(*session));
    cell_m = std::max<double>(cell_m, views->sampling().cell_m);
  }
  if (wanted_m > 0 && wanted_m < kFinestCells * cell_m) {
    return InvalidArgument(fmt::format(
        "voxel_m: {} is far finer than these scans, whose rays are {:.3f} m apart; use {:.3f} or "
        "more, or 0 to have it chosen",
        wanted_m, cell_m, kFinestCells * cell_m + 0.0005));
  }
  if (wanted_m > 0) return wanted_m;
  for (const double voxel_m : {0.02, 0.03}) {
    if (voxel_m >= cells * cell_m) return voxel_m;
  }
  double voxel_m = 0.05;
  while (voxel_m < cells * cell_m) voxel_m *= 2;
  return voxel_m;
}

}  // namespace revisit
