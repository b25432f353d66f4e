#include "algorithms/layers/counts/history.h"

#include "algorithms/layers/counts/count_layer.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::posterior {
namespace {

// A voxel must be wide enough for several rays, or its counts say little.
constexpr double kCellsPerVoxel = 1.5;

Status GatherEndings(std::span<Session* const> sessions, History& history, Progress& progress) {
  std::vector<float> hits;
  for (Session* session : sessions) {
    REVISIT_ASSIGN(const auto endings, LoadEndings(*session, history.lattice, progress));
    for (const Ending& ending : endings) {
      const Eigen::Vector3i voxel(ending.voxel.data());
      VoxelHistory& one = history.voxels[voxel];
      hits.resize(history.voxels.size());
      const float total = hits[history.voxels.index().Find(voxel)] += ending.hits;
      const Eigen::Vector3f mean_m = history.voxels.CornerOf(voxel).array() +
                                     history.voxels.voxel_m() / 2 +
                                     Eigen::Array3f(ending.offset_m.data());
      one.point_m += (mean_m - one.point_m) * (ending.hits / total);
    }
  }
  return {};
}

// Rays that only clip the empty corner of a voxel never reach the neighbour behind its surface.
bool IsSurrounded(const CountGrid& counts, const Eigen::Vector3i& voxel, bool planar) {
  int entered = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (const int step : {-1, 1}) {
      entered += counts.Get(voxel + step * Eigen::Vector3i::Unit(axis)).passes > 0;
    }
  }
  return entered >= (planar ? 4 : 6);
}

Status AddScans(const Session& session, const SessionViews& views, int index,
                const std::vector<uint8_t>& surrounded, const BreakpointRule& rule,
                History& history, Progress& progress) {
  progress.BeginStage("trace");
  REVISIT_TRY(ParallelThenInOrder(views.size(), progress, [&](size_t scan) -> Result<OrderedStep> {
    REVISIT_ASSIGN(CountGrid traced, CountScan(session, views, scan, history.lattice));
    return OrderedStep([&, scan, counts = std::make_shared<CountGrid>(std::move(traced))] {
      const int epoch = std::ssize(history.epochs);
      history.epochs.push_back({index, static_cast<int>(scan)});
      // It fails only if the work should stop, which is checked below.
      std::ignore = ParallelForEach(history.voxels.size(), progress, [&](size_t i) {
        const Counts seen = counts->Get(history.voxels.voxels()[i]);
        if (seen.passes == 0) return;
        history.voxels.values()[i].timeline.Add(Period::Of(epoch, seen, surrounded[i]), rule);
      });
    });
  }));
  return progress.Check();
}

Status AddSession(Session& session, int index, const PosteriorOptions& options, History& history,
                  Progress& progress) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  REVISIT_ASSIGN(const CountGrid counts, LoadCounts(session, history.lattice, progress));
  const bool planar = views->Extrusion(session.alignment->T_site_sensor).has_value();
  const BreakpointRule rule = options.Rule();
  const bool by_scan = options.by_scan();
  std::vector<uint8_t> surrounded(history.voxels.size());
  REVISIT_TRY(ParallelForEach(history.voxels.size(), progress, [&](size_t i) {
    const Eigen::Vector3i& voxel = history.voxels.voxels()[i];
    const Counts seen = counts.Get(voxel);
    if (seen.passes == 0) return;
    surrounded[i] = IsSurrounded(counts, voxel, planar);
    const Period epoch = Period::Of(index, seen, surrounded[i]);
    VoxelHistory& one = history.voxels.values()[i];
    (index == 0 ? one.in_first_session : one.in_later_sessions).Extend(epoch);
    if (!by_scan) one.timeline.Add(epoch, rule);
  }));
  if (by_scan) return AddScans(session, *views, index, surrounded, rule, history, progress);
  history.epochs.push_back({index});
  return {};
}

}  // namespace

Result<History> TraceHistory(std::span<Session* const> sessions, const PosteriorOptions& options,
                             Progress& progress) {
  for (Session* session : sessions) {
    REVISIT_TRY(CheckSweepsVolume(*session, "posterior", /*planar_will_do=*/true));
  }
  REVISIT_ASSIGN(const double voxel_m, ChooseVoxelM(sessions, options.voxel_m, kCellsPerVoxel));
  History history = {
      Lattice::Near(*sessions.front(), voxel_m), {}, VoxelGrid<VoxelHistory>(voxel_m)};
  REVISIT_TRY(GatherEndings(sessions, history, progress));
  for (int index = 0; index < std::ssize(sessions); ++index) {
    REVISIT_TRY(AddSession(*sessions[index], index, options, history, progress));
  }
  progress.BeginStage("judge");
  REVISIT_TRY(ParallelForEach(
      history.voxels.size(), progress,
      [&, rule = options.Rule()](size_t i) { history.voxels.values()[i].timeline.Close(rule); }));
  return history;
}

}  // namespace revisit::posterior
