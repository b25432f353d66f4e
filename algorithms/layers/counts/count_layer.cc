#include "algorithms/layers/counts/count_layer.h"

#include <fmt/format.h>

#include "algorithms/geometry/ray_traversal.h"
#include "algorithms/layers/counts/ray_counter.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/volume/tile_records.h"

namespace revisit::posterior {
namespace {

// Beside the tiles, the layer has this record. Its voxels are on the session's own lattice.
constexpr char kEndingsRecord[] = "endings";

LayerKey CountsKey(const Lattice& lattice) {
  return {.method = "posterior", .options = fmt::format("voxel_m={}", lattice.voxel_m)};
}

Status CheckWithinReach(const Session& session, const Lattice& lattice) {
  const double reach_m = kPackedReach * lattice.voxel_m / 2;
  for (const Eigen::Isometry3d& pose : session.alignment.value().T_site_sensor) {
    if ((pose.translation() - lattice.origin_m).lpNorm<Eigen::Infinity>() < reach_m) continue;
    return InvalidArgument(fmt::format(
        "session '{}' goes more than {:.0f} m from the start, too far for voxels of {} m; set a "
        "greater voxel_m",
        session.name, reach_m, lattice.voxel_m));
  }
  return {};
}

Result<std::vector<RayCounter::Hit>> TraceScan(const Session& session, const SessionViews& views,
                                               size_t scan, const Lattice& lattice,
                                               RayCounter& counter) {
  REVISIT_ASSIGN(ScanData data, views.Read(scan));
  const Result<Rays> rays =
      RaysOfScan(views.SensorOf(scan), std::move(data), views.SamplingOf(scan), lattice.voxel_m);
  REVISIT_TRY(rays.status().Within(fmt::format("session '{}', scan {}", session.name, scan)));
  auto hits =
      counter.Add(*rays, AboutOrigin(session.alignment->T_site_sensor[scan], lattice.origin_m));
  REVISIT_TRY(counter.CheckSize());
  return hits;
}

Result<LayerRecords> TraceSession(Session& session, double voxel_m, Progress& progress) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  const Lattice lattice = Lattice::Near(session, voxel_m);
  RayCounter counter(voxel_m, &progress);
  VoxelGrid<Eigen::Vector4f> sums(voxel_m);  // Offsets from the centre, and their number.
  progress.BeginStage("trace");
  REVISIT_TRY(ParallelThenInOrder(views->size(), progress, [&](size_t scan) -> Result<OrderedStep> {
    REVISIT_ASSIGN(auto traced, TraceScan(session, *views, scan, lattice, counter));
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

Result<std::vector<std::string>> FindOrTrace(Session& session, const Lattice& lattice,
                                             Progress& progress) {
  REVISIT_TRY(CheckWithinReach(session, lattice));
  return FindOrBuild(*session.layers, CountsKey(lattice),
                     [&] { return TraceSession(session, lattice.voxel_m, progress); });
}

}  // namespace

Result<std::vector<Ending>> LoadEndings(Session& session, const Lattice& lattice,
                                        Progress& progress) {
  REVISIT_TRY(FindOrTrace(session, lattice, progress).status());
  REVISIT_ASSIGN(const std::string record,
                 session.layers->Read(CountsKey(lattice), kEndingsRecord));
  REVISIT_ASSIGN(const std::string bytes, DecompressItems(record, sizeof(Ending), UINT32_MAX));
  REVISIT_ASSIGN(std::vector<Ending> endings, FromRecord<Ending>(bytes));
  const Eigen::Array3d shift_m =
      Lattice::Near(session, lattice.voxel_m).origin_m - lattice.origin_m;
  const Eigen::Array3i shift = (shift_m / lattice.voxel_m).round().cast<int>();
  for (Ending& ending : endings) Eigen::Array3i::Map(ending.voxel.data()) += shift;
  return endings;
}

Result<CountGrid> LoadCounts(Session& session, const Lattice& lattice, Progress& progress) {
  REVISIT_ASSIGN(const auto names, FindOrTrace(session, lattice, progress));
  progress.BeginStage("load");
  return ReadTiles<Counts>(*session.layers, CountsKey(lattice), names, lattice, {}, progress);
}

Result<CountGrid> CountSession(Session& session, const Lattice& lattice, Progress& progress) {
  REVISIT_TRY(CheckWithinReach(session, lattice));
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  RayCounter counter(lattice.voxel_m, &progress);
  progress.BeginStage("trace");
  REVISIT_TRY(ParallelFor(views->size(), progress, [&](size_t scan) {
    return TraceScan(session, *views, scan, lattice, counter).status();
  }));
  return counter.Finish();
}

Result<CountGrid> CountScan(const Session& session, const SessionViews& views, size_t scan,
                            const Lattice& lattice) {
  RayCounter counter(lattice.voxel_m);
  REVISIT_TRY(TraceScan(session, views, scan, lattice, counter).status());
  return counter.Finish();
}

}  // namespace revisit::posterior
