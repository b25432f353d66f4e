// Traces the same scans of a 32-beam lidar at 10 cm, here and in OctoMap.
#include <fmt/format.h>
#include <octomap/octomap.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "algorithms/layers/counts/ray_counter.h"
#include "algorithms/simulation/places.h"
#include "tests/benchmarks/support/bench.h"
#include "tests/support/detection/placed_sessions.h"

namespace revisit::bench {
namespace {

constexpr float kVoxelM = 0.1f;

struct Sweep {
  posterior::Rays rays;
  Eigen::Isometry3f T_world_sensor;
};

Timing TimeCounter(const std::vector<Sweep>& sweeps) {
  const auto trace = [&] {
    posterior::RayCounter counter(kVoxelM);
    tbb::parallel_for(size_t{0}, sweeps.size(),
                      [&](size_t i) { counter.Add(sweeps[i].rays, sweeps[i].T_world_sensor); });
    counter.Finish();
  };
  return Measure(trace, 3);
}

// With its quickest settings, under which it traces only one ray to each voxel that was hit.
Timing TimeOctoMap(const std::vector<Sweep>& sweeps) {
  const auto point = [](const Eigen::Vector3f& p) { return octomap::point3d(p.x(), p.y(), p.z()); };
  std::vector<octomap::Pointcloud> clouds(sweeps.size());
  for (size_t i = 0; i < sweeps.size(); ++i) {
    for (const Eigen::Vector3f& end_m : sweeps[i].rays.returns_m) {
      clouds[i].push_back(point(sweeps[i].T_world_sensor * end_m));
    }
  }
  octomap::OcTree tree(kVoxelM);
  return Measure([&] {
    for (size_t i = 0; i < sweeps.size(); ++i) {
      tree.insertPointCloud(clouds[i], point(sweeps[i].T_world_sensor.translation()),
                            /*maxrange=*/-1, /*lazy_eval=*/true, /*discretize=*/true);
    }
  });
}

int CompareTracing() {
  const Session session =
      TrulyPlaced("warehouse", simulation::Warehouse({.sessions = 1}).sessions[0]);
  std::vector<Sweep> sweeps;
  size_t rays = 0;
  for (const Eigen::Isometry3d& pose : session.alignment->T_site_sensor) {
    auto cloud = std::get<PointCloud>(Must(session.scans->Read(sweeps.size())));
    rays += cloud.points_m.size();
    sweeps.push_back({{std::move(cloud.points_m)}, pose.cast<float>()});
  }
  const Timing own = TimeCounter(sweeps);
  const Timing peer = TimeOctoMap(sweeps);
  fmt::print("{} scans, {} rays\n", sweeps.size(), rays);
  fmt::print("revisit, {} threads: {:.3f} s, {:.3f} s of CPU\n",
             tbb::this_task_arena::max_concurrency(), own.wall_s, own.cpu_s);
  fmt::print("OctoMap, 1 thread: {:.3f} s, {:.3f} s of CPU\n", peer.wall_s, peer.cpu_s);
  fmt::print("by CPU time, {:.1f} times as fast\n", peer.cpu_s / own.cpu_s);
  Targets targets;
  targets.AtLeast("times as fast as OctoMap", peer.wall_s / own.wall_s, 40);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::CompareTracing(); }
