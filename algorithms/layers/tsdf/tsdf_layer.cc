#include "algorithms/layers/tsdf/tsdf_layer.h"

#include <fmt/format.h>

#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/tsdf/integrator.h"
#include "algorithms/layers/views/cloud_images.h"
#include "algorithms/layers/views/decoded_scan.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/layers/volume/tile_records.h"

namespace revisit::tsdf {
namespace {

// Nothing for a scan without rays.
Result<std::optional<RangeImage>> ReadRangeImage(const SessionViews& views, size_t scan) {
  const Sensor& sensor = views.SensorOf(scan);
  const Sampling& sampling = views.SamplingOf(scan);
  std::optional<RangeImage> image;
  if (sensor.kind == SensorKind::kSurvey || sampling.typical_range_m == 0) return image;
  REVISIT_ASSIGN(ScanData data, views.Read(scan));
  if (const auto* frame = std::get_if<DepthFrame>(&data)) {
    REVISIT_ASSIGN(Image<float> depth_m, DecodeSensorDepth(sensor, *frame));
    REVISIT_ASSIGN(const Image<Rgb> colour, DecodeSensorColour(sensor, *frame, depth_m.width / 2));
    image = ImageOfFrame(*sensor.camera, std::move(depth_m), colour);
  } else if (auto* cloud = std::get_if<PointCloud>(&data)) {
    DropInvalidPoints(sensor, *cloud);
    REVISIT_TRY(ColourFromImages(sensor, *cloud));
    const float cell_rad = sampling.cell_m / sampling.typical_range_m;
    image = ImageOfSweep(*cloud, std::clamp(cell_rad / 2, 0.003f, 0.02f));
  }
  if (image) image->farthest_m = views.WorkingRangeM(scan);
  return image;
}

Result<LayerRecords> IntegrateSession(Session& session, double voxel_m, const TsdfOptions& options,
                                      Progress& progress) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  const Lattice lattice = Lattice::Near(session, voxel_m);
  Integrator integrator(voxel_m, options.truncation * voxel_m);
  progress.BeginStage("integrate");
  REVISIT_TRY(ParallelThenInOrder(views->size(), progress, [&](size_t scan) -> Result<OrderedStep> {
    auto image = ReadRangeImage(*views, scan);
    REVISIT_TRY(image.status().Within(fmt::format("session '{}', scan {}", session.name, scan)));
    if (!*image) return OrderedStep([] {});
    const auto placed = std::make_shared<Integrator::PlacedScan>(integrator.Place(
        **std::move(image), AboutOrigin(session.alignment->T_site_sensor[scan], lattice.origin_m)));
    REVISIT_TRY(progress.CheckVoxels(integrator.VoxelsWith(*placed)));
    return OrderedStep([&, placed] { integrator.Add(*placed); });
  }));
  progress.BeginStage("compress");
  // A session of very few scans would otherwise have seen nothing.
  const int min_weight = std::min<int>(options.min_weight, (views->size() + 1) / 2);
  return EncodeTiles(integrator.Finish(min_weight), lattice, progress);
}

}  // namespace

Result<Lattice> ChooseLattice(std::span<Session* const> sessions, const TsdfOptions& options) {
  constexpr double kCellsPerVoxel = 1;
  for (Session* session : sessions) {
    REVISIT_TRY(CheckSweepsVolume(*session, "tsdf", /*planar_will_do=*/false));
  }
  REVISIT_ASSIGN(const double voxel_m, ChooseVoxelM(sessions, options.voxel_m, kCellsPerVoxel));
  return Lattice::Near(*sessions.front(), voxel_m);
}

Result<Volume> LoadVolume(Session& session, const Lattice& lattice, const TsdfOptions& options,
                          Progress& progress, std::span<const Eigen::AlignedBox3f> regions) {
  const LayerKey key = {
      .method = "tsdf",
      .options = fmt::format("voxel_m={} truncation={} min_weight={}", lattice.voxel_m,
                             options.truncation, options.min_weight)};
  const auto build = [&] { return IntegrateSession(session, lattice.voxel_m, options, progress); };
  REVISIT_ASSIGN(const auto names, FindOrBuild(*session.layers, key, build));
  progress.BeginStage("load");
  return ReadTiles<Voxel>(*session.layers, key, names, lattice, regions, progress);
}

}  // namespace revisit::tsdf
