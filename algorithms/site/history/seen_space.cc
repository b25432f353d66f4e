#include "algorithms/site/history/seen_space.h"

#include "algorithms/geometry/even_sample.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/layers/volume/tile_records.h"
#include "algorithms/site/history/sort_space.h"

namespace revisit::history {
namespace {

const LayerKey kSeenSpaceKey = {.method = "imprint", .version = 1};
constexpr double kCellsPerVoxel = 1.5;
constexpr size_t kSamples = 2000;

// Beside the tiles, the layer has the records "summary", "samples" and "sensors".
struct StoredSummary {
  std::array<double, 3> origin_m;
  std::array<double, 3> low_m;
  std::array<double, 3> high_m;
  double voxel_m;
  float cell_m;
  uint32_t has_colour;
};

struct StoredSampling {
  float typical_range_m;
  float cell_m;
  uint32_t planar;
};

using StoredSample = std::array<float, 3>;

StoredSummary Summarise(const Session& session, const Surface& surface, const Lattice& lattice) {
  Eigen::AlignedBox3d bounds_m;
  for (const Eigen::Vector3f& point_m : surface.points_m) {
    bounds_m.extend(lattice.origin_m + point_m.cast<double>());
  }
  for (const Eigen::Isometry3d& pose : session.alignment.value().T_site_sensor) {
    bounds_m.extend(pose.translation());
  }
  StoredSummary summary{
      .voxel_m = lattice.voxel_m, .cell_m = surface.cell_m, .has_colour = surface.has_colour};
  Eigen::Vector3d::Map(summary.origin_m.data()) = lattice.origin_m;
  Eigen::Vector3d::Map(summary.low_m.data()) = bounds_m.min();
  Eigen::Vector3d::Map(summary.high_m.data()) = bounds_m.max();
  return summary;
}

Result<LayerRecords> BuildSeenSpace(Session& session, Progress& progress) {
  Session* const alone[] = {&session};
  REVISIT_ASSIGN(const double voxel_m, ChooseVoxelM(alone, 0, kCellsPerVoxel));
  const Lattice lattice = Lattice::Near(session, voxel_m);
  REVISIT_ASSIGN(const Surface surface, LoadSurface(session, lattice.origin_m, nullptr, progress));
  REVISIT_ASSIGN(const SortedSpace sorted, SortSpace(session, surface, lattice, progress));
  REVISIT_ASSIGN(LayerRecords records, EncodeTiles(sorted.spaces, lattice, progress));

  const StoredSummary summary = Summarise(session, surface, lattice);
  records["summary"] = ToRecord<StoredSummary>({&summary, 1});
  std::vector<StoredSample> samples;
  for (const Eigen::Vector3f& point_m : EvenSample(sorted.lasting_m, kSamples)) {
    samples.push_back({point_m.x(), point_m.y(), point_m.z()});
  }
  records["samples"] = ToRecord<StoredSample>(samples);
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  std::vector<StoredSampling> samplings;
  for (const Sampling& one : views->sensor_samplings()) {
    samplings.push_back({one.typical_range_m, one.cell_m, one.planar});
  }
  records["sensors"] = ToRecord<StoredSampling>(samplings);
  return records;
}

Result<std::vector<std::string>> FindOrBuildSeenSpace(Session& session, Progress& progress) {
  return FindOrBuild(*session.layers, kSeenSpaceKey,
                     [&] { return BuildSeenSpace(session, progress); });
}

Result<StoredSummary> ReadSummary(LayerStore& layers) {
  REVISIT_ASSIGN(const auto summaries, ReadRecord<StoredSummary>(layers, kSeenSpaceKey, "summary"));
  if (summaries.size() != 1) return DataLoss("the imprint layer has no summary");
  return summaries.front();
}

Lattice LatticeOf(const StoredSummary& summary) {
  return {summary.voxel_m, Eigen::Vector3d(summary.origin_m.data())};
}

}  // namespace

Space SeenSpace::At(const Eigen::Vector3d& site_point_m) const {
  const Eigen::Vector3d point_m = site_point_m - lattice.origin_m;
  const bool indexed =
      point_m.lpNorm<Eigen::Infinity>() < VoxelIndex::kMaxVoxelCoordinate * lattice.voxel_m;
  return indexed ? spaces.Get(spaces.VoxelAt(point_m.cast<float>())) : Space::kUnseen;
}

Result<SeenSpaceSummary> LoadSeenSpaceSummary(Session& session, Progress& progress) {
  REVISIT_TRY(FindOrBuildSeenSpace(session, progress).status());
  LayerStore& layers = *session.layers;
  REVISIT_ASSIGN(const StoredSummary stored, ReadSummary(layers));
  SeenSpaceSummary summary{
      .lattice = LatticeOf(stored),
      .cell_m = stored.cell_m,
      .has_colour = stored.has_colour != 0,
      .bounds_m = {Eigen::Vector3d(stored.low_m.data()), Eigen::Vector3d(stored.high_m.data())}};
  REVISIT_ASSIGN(const auto samples, ReadRecord<StoredSample>(layers, kSeenSpaceKey, "samples"));
  for (const StoredSample& sample : samples) summary.samples_m.emplace_back(sample.data());
  REVISIT_ASSIGN(const auto samplings,
                 ReadRecord<StoredSampling>(layers, kSeenSpaceKey, "sensors"));
  for (const StoredSampling& one : samplings) {
    summary.samplings.push_back({one.typical_range_m, one.cell_m, one.planar != 0});
  }
  return summary;
}

Result<SeenSpace> LoadSeenSpace(Session& session, Progress& progress) {
  REVISIT_ASSIGN(const auto names, FindOrBuildSeenSpace(session, progress));
  REVISIT_ASSIGN(const StoredSummary summary, ReadSummary(*session.layers));
  const Lattice lattice = LatticeOf(summary);
  REVISIT_ASSIGN(BlockGrid<Space> spaces,
                 ReadTiles<Space>(*session.layers, kSeenSpaceKey, names, lattice, {}, progress));
  return SeenSpace{lattice, std::move(spaces)};
}

}  // namespace revisit::history
