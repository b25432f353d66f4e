#include "algorithms/layers/counts/count_layer.h"

#include <fmt/format.h>

#include "algorithms/geometry/ray_traversal.h"
#include "algorithms/layers/counts/ray_counter.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/volume/tile_records.h"

namespace revisit::posterior {
namespace {

// Beside the tiles, the layer has this record. Its voxels are on the visit's own lattice.
constexpr char kEndingsRecord[] = "endings";

LayerKey CountsKey(const Lattice& lattice) {
  return {.method = "posterior", .options = fmt::format("voxel_m={}", lattice.voxel_m)};
}

Status CheckWithinReach(const Visit& visit, const Lattice& lattice) {
  const double reach_m = kPackedReach * lattice.voxel_m / 2;
  for (const Eigen::Isometry3d& pose : visit.alignment.value().T_site_sensor) {
    if ((pose.translation() - lattice.origin_m).lpNorm<Eigen::Infinity>() < reach_m) continue;
    return InvalidArgument(fmt::format(
        "session '{}' goes more than {:.0f} m from the start, too far for voxels of {} m; set a "
        "greater voxel_m",
        visit.name, reach_m, lattice.voxel_m));
  }
  return {};
}

Result<std::vector<RayCounter::Hit>> TraceScan(const Visit& visit, const VisitViews& views,
                                               size_t scan, const Lattice& lattice,
                                               RayCounter& counter) {
  REVISIT_ASSIGN(ScanData data, views.Read(scan));
  const Result<Rays> rays =
      RaysOfScan(views.SensorOf(scan), std::move(data), views.SamplingOf(scan), lattice.voxel_m);
  REVISIT_TRY(rays.status().Within(fmt::format("session '{}', scan {}", visit.name, scan)));
  auto hits =
      counter.Add(*rays, AboutOrigin(visit.alignment->T_site_sensor[scan], lattice.origin_m));
  REVISIT_TRY(counter.CheckSize());
  return hits;
}

Result<LayerRecords> TraceVisit(Visit& visit, double voxel_m, Progress& progress) {
  REVISIT_ASSIGN(const VisitViews* const views, VisitViews::Of(visit));
  const Lattice lattice = Lattice::Near(visit, voxel_m);
  RayCounter counter(voxel_m, &progress);
  VoxelGrid<Eigen::Vector4f> sums(voxel_m);  // Offsets from the centre, and their number.
  progress.BeginStage("trace");
  REVISIT_TRY(ParallelThenInOrder(views->size(), progress, [&](size_t scan) -> Result<OrderedStep> {
    REVISIT_ASSIGN(auto traced, TraceScan(visit, *views, scan, lattice, counter));
    return OrderedStep([&, hits = std::move(traced)] {
      for (const auto& [voxel, point_m] : hits) {
        const size_t known = sums.size();
        Eigen::Vector4f& sum = sums[voxel];
        if (sums.size() > known) sum.setZero();
        sum +=
            ((point_m - sums.CornerOf(voxel)).array() - sums.voxel_m() / 2).matrix().homogeneous();
      }
    });
  }));

  progress.BeginStage("compress");
  const CountGrid counts = counter.Finish();
  std::vector<Ending> endings(sums.size());
  for (size_t i = 0; i < endings.size(); ++i) {
    Eigen::Vector3i::Map(endings[i].voxel.data()) = sums.voxels()[i];
    Eigen::Vector3f::Map(endings[i].offset_m.data()) = sums.values()[i].hnormalized();
    endings[i].hits = counts.Get(sums.voxels()[i]).hits;
  }
  REVISIT_ASSIGN(LayerRecords records, EncodeTiles(counts, lattice, progress));
  records[kEndingsRecord] = CompressItems(ToRecord<Ending>(endings), sizeof(Ending));
  return records;
}

Result<std::vector<std::string>> FindOrTrace(Visit& visit, const Lattice& lattice,
                                             Progress& progress) {
  REVISIT_TRY(CheckWithinReach(visit, lattice));
  return FindOrBuild(*visit.layers, CountsKey(lattice),
                     [&] { return TraceVisit(visit, lattice.voxel_m, progress); });
}

}  // namespace

Result<std::vector<Ending>> LoadEndings(Visit& visit, const Lattice& lattice, Progress& progress) {
  REVISIT_TRY(FindOrTrace(visit, lattice, progress).status());
  REVISIT_ASSIGN(const std::string record, visit.layers->Read(CountsKey(lattice), kEndingsRecord));
  REVISIT_ASSIGN(const std::string bytes, DecompressItems(record, sizeof(Ending), UINT32_MAX));
  REVISIT_ASSIGN(std::vector<Ending> endings, FromRecord<Ending>(bytes));
  const Eigen::Array3d shift_m = Lattice::Near(visit, lattice.voxel_m).origin_m - lattice.origin_m;
  const Eigen::Array3i shift = (shift_m / lattice.voxel_m).round().cast<int>();
  for (Ending& ending : endings) Eigen::Array3i::Map(ending.voxel.data()) += shift;
  return endings;
}

Result<CountGrid> LoadCounts(Visit& visit, const Lattice& lattice, Progress& progress) {
  REVISIT_ASSIGN(const auto names, FindOrTrace(visit, lattice, progress));
  progress.BeginStage("load");
  return ReadTiles<Counts>(*visit.layers, CountsKey(lattice), names, lattice, {}, progress);
}

Result<CountGrid> CountVisit(Visit& visit, const Lattice& lattice, Progress& progress) {
  REVISIT_TRY(CheckWithinReach(visit, lattice));
  REVISIT_ASSIGN(const VisitViews* const views, VisitViews::Of(visit));
  RayCounter counter(lattice.voxel_m, &progress);
  progress.BeginStage("trace");
  REVISIT_TRY(ParallelFor(views->size(), progress, [&](size_t scan) {
    return TraceScan(visit, *views, scan, lattice, counter).status();
  }));
  return counter.Finish();
}

Result<CountGrid> CountScan(const Visit& visit, const VisitViews& views, size_t scan,
                            const Lattice& lattice) {
  RayCounter counter(lattice.voxel_m);
  REVISIT_TRY(TraceScan(visit, views, scan, lattice, counter).status());
  return counter.Finish();
}

}  // namespace revisit::posterior
