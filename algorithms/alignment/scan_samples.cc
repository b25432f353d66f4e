#include "algorithms/alignment/scan_samples.h"

#include <algorithm>
#include <random>

#include "algorithms/alignment/checks/solid_returns.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

constexpr size_t kSamplesPerSession = 600'000;
constexpr size_t kFewestSamplesPerScan = 300;
constexpr size_t kProbesPerSession = 6000;
constexpr size_t kFewestProbesPerScan = 30;
constexpr size_t kPointsPerSample = 4;  // More would average what alignment averages anyway.

ScanSamples SampleCloud(const PointCloud& cloud, float patch_m, float farthest_m, size_t most) {
  struct Mean {
    Eigen::Vector3f point_m = Eigen::Vector3f::Zero();
    float count = 0;
  };
  VoxelGrid<Mean> patches(patch_m);
  // Odd, so that it does not fall in step with an image's columns or a lidar's beams.
  const size_t step = cloud.points_m.size() / (kPointsPerSample * most) | 1;
  for (size_t i = 0; i < cloud.points_m.size(); i += step) {
    const Eigen::Vector3f& point_m = cloud.points_m[i];
    if (point_m.squaredNorm() > Square(farthest_m)) continue;
    Mean& mean = patches[patches.VoxelAt(point_m)];
    mean.point_m += (point_m - mean.point_m) / ++mean.count;
  }
  std::shuffle(patches.values().begin(), patches.values().end(), std::minstd_rand(1));
  ScanSamples samples(std::min(most, patches.size()));
  for (size_t i = 0; i < samples.size(); ++i) samples[i] = patches.values()[i].point_m;
  return samples;
}

}  // namespace

Result<SessionSamples> SampleScans(SessionViews& views, Progress& progress) {
  std::vector<ScanSamples> samples(views.size());
  std::vector<ScanSamples> probes(views.size());
  const size_t most_probes = std::max(kFewestProbesPerScan, kProbesPerSession / views.size());
  const size_t most = std::max(kFewestSamplesPerScan, kSamplesPerSession / (views.size() + 60));
  REVISIT_TRY(ParallelFor(views.size(), progress, [&](size_t scan) -> Status {
    REVISIT_ASSIGN(const auto view, views.Get(scan));
    PointCloud cloud;
    view->GetPoints(cloud);
    const SensorKind kind = views.SensorOf(scan).kind;
    samples[scan] =
        SampleCloud(cloud, kPatchCells * views.sampling().cell_m * 0.75f, views.WorkingRangeM(scan),
                    kind == SensorKind::kSurvey ? 10 * most : most);
    for (const Eigen::Vector3f& point_m : samples[scan]) {
      if (probes[scan].size() == most_probes) break;
      if (checks::IsSolidReturn(*view, kind, point_m)) probes[scan].push_back(point_m);
    }
    return {};
  }));
  return SessionSamples{std::move(samples), std::move(probes)};
}

MomentGrid GatherSamples(const std::vector<ScanSamples>& samples,
                         const std::vector<Eigen::Isometry3d>& T_local_sensor, float voxel_m) {
  MomentGrid grid(voxel_m);
  grid.Reserve(kSamplesPerSession / 2);
  for (size_t scan = 0; scan < samples.size(); ++scan) {
    const Eigen::Isometry3f pose = T_local_sensor[scan].cast<float>();
    for (const Eigen::Vector3f& point_m : samples[scan]) grid.Add(pose * point_m, 1);
  }
  return grid;
}

}  // namespace revisit
