#include "algorithms/layers/tsdf/tsdf_layer.h"

#include <fmt/format.h>

#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/tsdf/integrator.h"
#include "algorithms/layers/views/cloud_images.h"
#include "algorithms/layers/views/decoded_scan.h"
#include "algorithms/layers/views/visit_views.h"
#include "algorithms/layers/volume/tile_records.h"

namespace revisit::tsdf {
namespace {

// Nothing for a scan without rays.
Result<std::optional<RangeImage>> ReadRangeImage(const VisitViews& views, size_t scan) {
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

Result<LayerRecords> IntegrateVisit(Visit& visit, double voxel_m, const TsdfOptions& options,
                                    Progress& progress) {
  REVISIT_ASSIGN(const VisitViews* const views, VisitViews::Of(visit));
  const Lattice lattice = Lattice::Near(visit, voxel_m);
  Integrator integrator(voxel_m, options.truncation * voxel_m);
  progress.BeginStage("integrate");
  REVISIT_TRY(ParallelThenInOrder(views->size(), progress, [&](size_t scan) -> Result<OrderedStep> {
    auto image = ReadRangeImage(*views, scan);
    REVISIT_TRY(image.status().Within(fmt::format("session '{}', scan {}", visit.name, scan)));
    if (!*image) return OrderedStep([] {});
    const auto placed = std::make_shared<Integrator::PlacedScan>(integrator.Place(
        **std::move(image), AboutOrigin(visit.alignment->T_site_sensor[scan], lattice.origin_m)));
    REVISIT_TRY(progress.CheckVoxels(integrator.VoxelsWith(*placed)));
    return OrderedStep([&, placed] { integrator.Add(*placed); });
  }));
  progress.BeginStage("compress");
  // A session of very few scans would otherwise have seen nothing.
  const int min_weight = std::min<int>(options.min_weight, (views->size() + 1) / 2);
  return EncodeTiles(integrator.Finish(min_weight), lattice, progress);
}

}  // namespace

Result<Lattice> ChooseLattice(std::span<Visit* const> visits, const TsdfOptions& options) {
  constexpr double kCellsPerVoxel = 1;
  for (Visit* visit : visits) {
    REVISIT_TRY(CheckSweepsVolume(*visit, "tsdf", /*planar_will_do=*/false));
  }
  REVISIT_ASSIGN(const double voxel_m, ChooseVoxelM(visits, options.voxel_m, kCellsPerVoxel));
  return Lattice::Near(*visits.front(), voxel_m);
}

Result<Volume> LoadVolume(Visit& visit, const Lattice& lattice, const TsdfOptions& options,
                          Progress& progress, std::span<const Eigen::AlignedBox3f> regions) {
  const LayerKey key = {
      .method = "tsdf",
      .options = fmt::format("voxel_m={} truncation={} min_weight={}", lattice.voxel_m,
                             options.truncation, options.min_weight)};
  const auto build = [&] { return IntegrateVisit(visit, lattice.voxel_m, options, progress); };
  REVISIT_ASSIGN(const auto names, FindOrBuild(*visit.layers, key, build));
  progress.BeginStage("load");
  return ReadTiles<Voxel>(*visit.layers, key, names, lattice, regions, progress);
}

}  // namespace revisit::tsdf
