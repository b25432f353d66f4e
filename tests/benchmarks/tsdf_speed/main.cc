// Integrates the same decoded 640 x 480 colour and depth frames at 2 cm, here and in Open3D.
#include <fmt/format.h>
#include <open3d/core/EigenConverter.h>
#include <open3d/t/geometry/VoxelBlockGrid.h>

#include "algorithms/layers/tsdf/integrator.h"
#include "algorithms/layers/views/decoded_scan.h"
#include "algorithms/pipeline/parallel.h"
#include "algorithms/simulation/places.h"
#include "tests/benchmarks/support/bench.h"
#include "tests/support/detection/placed_sessions.h"

namespace revisit::bench {
namespace {

constexpr float kVoxelM = 0.02f;
constexpr float kTruncationVoxels = 5;
constexpr int kRepeats = 3;

struct Frame {
  Image<float> depth_m;
  Image<Rgb> colour;
  Eigen::Isometry3d T_world_camera;
};

Timing TimeOwn(const PinholeCamera& camera, const std::vector<Frame>& frames) {
  const auto integrate = [&] {
    tsdf::Integrator integrator(kVoxelM, kTruncationVoxels * kVoxelM);
    Progress progress;
    Must(ParallelThenInOrder(frames.size(), progress, [&](size_t i) -> Result<OrderedStep> {
      const auto placed = std::make_shared<tsdf::Integrator::PlacedScan>(
          integrator.Place(tsdf::ImageOfFrame(camera, frames[i].depth_m, frames[i].colour),
                           frames[i].T_world_camera.cast<float>()));
      return OrderedStep([&, placed] { integrator.Add(*placed); });
    }));
    integrator.Finish(1);
  };
  return Measure(integrate, kRepeats);
}

// Its images are converted and its grid is allocated before the clock starts.
Timing TimeOpen3d(const PinholeCamera& camera, const std::vector<Frame>& frames, int block_side) {
  namespace core = open3d::core;
  namespace geometry = open3d::t::geometry;
  constexpr float kUnitsPerM = 1000;
  constexpr float kFarthestM = 6;
  std::vector<std::pair<geometry::Image, geometry::Image>> images;
  for (const Frame& frame : frames) {
    const core::Tensor depth_m(frame.depth_m.pixels, {camera.height_px, camera.width_px, 1},
                               core::Float32);
    images.emplace_back((depth_m * kUnitsPerM).To(core::UInt16),
                        core::Tensor(frame.colour.pixels.front().data(),
                                     {camera.height_px, camera.width_px, 3}, core::UInt8));
  }
  const core::Tensor intrinsics = core::Tensor::Init<double>(
      {{camera.fx_px, 0, camera.cx_px}, {0, camera.fy_px, camera.cy_px}, {0, 0, 1}});
  std::vector<geometry::VoxelBlockGrid> grids;
  for (int run = 0; run < kRepeats; ++run) {
    grids.push_back({{"tsdf", "weight", "color"},
                     {core::Float32, core::UInt16, core::UInt16},
                     {{1}, {1}, {3}},
                     kVoxelM,
                     block_side,
                     block_side == 8 ? 20000 : 5000});
  }
  auto grid = grids.begin();
  const auto integrate = [&] {
    for (size_t i = 0; i < frames.size(); ++i) {
      const auto& [depth, colour] = images[i];
      const core::Tensor pose = core::eigen_converter::EigenMatrixToTensor(
          Eigen::Matrix4d(frames[i].T_world_camera.inverse().matrix()));
      const core::Tensor blocks = grid->GetUniqueBlockCoordinates(
          depth, intrinsics, pose, kUnitsPerM, kFarthestM, kTruncationVoxels);
      grid->Integrate(blocks, depth, colour, intrinsics, pose, kUnitsPerM, kFarthestM,
                      kTruncationVoxels);
    }
    ++grid;
  };
  return Measure(integrate, kRepeats);
}

int CompareIntegration() {
  const simulation::Place room = simulation::Room(
      {.sessions = 1, .scans = 72, .sensors = {simulation::DepthCamera{640, 480}}});
  const Session session = TrulyPlaced("room", room.sessions[0]);
  const Sensor& sensor = session.scans->sensors()[0];
  std::vector<Frame> frames;
  for (const Eigen::Isometry3d& pose : session.alignment->T_site_sensor) {
    const auto frame = std::get<DepthFrame>(Must(session.scans->Read(frames.size())));
    frames.push_back(
        {Must(DecodeSensorDepth(sensor, frame)), Must(DecodeSensorColour(sensor, frame)), pose});
  }

  const Timing own = TimeOwn(*sensor.camera, frames);
  fmt::print("{} frames\nrevisit, with free space: {:.3f} s, {:.3f} s of CPU\n", frames.size(),
             own.wall_s, own.cpu_s);
  Timing peer = {INFINITY, INFINITY};
  for (const int block_side : {8, 16}) {
    const Timing one = TimeOpen3d(*sensor.camera, frames, block_side);
    fmt::print("Open3D, blocks of {}: {:.3f} s, {:.3f} s of CPU\n", block_side, one.wall_s,
               one.cpu_s);
    peer = {std::min(peer.wall_s, one.wall_s), std::min(peer.cpu_s, one.cpu_s)};
  }
  Targets targets;
  targets.AtLeast("times as fast as Open3D", peer.wall_s / own.wall_s, 2);
  targets.AtLeast("likewise by CPU time", peer.cpu_s / own.cpu_s, 2);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::CompareIntegration(); }
