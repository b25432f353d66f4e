#include "algorithms/alignment/sampled_session.h"

#include <fmt/format.h>

#include "algorithms/alignment/up_direction.h"

namespace revisit {

Result<SampledSession> SampleSession(Session& session, Progress& progress) {
  constexpr double kWidestSessionCells = 1e6;  // Floats still resolve a tenth of a cell there.
  progress.BeginStage("decode");
  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(session));
  SampledSession sampled{session, *views};
  std::vector<Eigen::Isometry3d>& poses = sampled.T_session_sensor;
  for (const ScanHeader& header : session.scans->headers()) {
    const auto fault = [&](std::string_view what) {
      return InvalidArgument(
          fmt::format("session '{}', scan {}: {}", session.name, poses.size(), what));
    };
    if (!header.T_session_body) return fault("it has no pose");
    const Eigen::Isometry3d pose =
        *header.T_session_body * session.scans->sensors()[header.sensor].T_body_sensor;
    const double away_m = poses.empty() ? 0 : (pose.translation() - poses[0].translation()).norm();
    if (away_m > kWidestSessionCells * sampled.cell_m()) {
      return fault(
          fmt::format("it is {:.0f} m from the first scan; are the poses in metres?", away_m));
    }
    poses.push_back(pose);
  }
  REVISIT_ASSIGN(SessionSamples taken, SampleScans(*views, progress));
  sampled.samples = std::move(taken.samples);
  sampled.probes = std::move(taken.probes);
  return sampled;
}

LocalPoses LocalPoses::Of(std::vector<Eigen::Isometry3d> poses,
                          const Eigen::Isometry3d& T_new_old) {
  const Eigen::Vector3d origin_m = T_new_old * poses.front().translation();
  for (Eigen::Isometry3d& pose : poses) pose = Eigen::Translation3d(-origin_m) * (T_new_old * pose);
  return {origin_m, std::move(poses)};
}

Eigen::Vector3d UpOf(const SampledSession& sampled, const LocalPoses& poses) {
  // Such a frame is level, and the ground need not be.
  if (sampled.IsGeoreferenced() && !sampled.views.has_rays()) return Eigen::Vector3d::UnitZ();
  Eigen::Vector3d rough = 1e-6 * Eigen::Vector3d::UnitZ();
  for (size_t scan = 0; scan < sampled.views.size(); ++scan) {
    rough += poses.T_local_sensor[scan].linear() * UsualUp(sampled.views.SensorOf(scan).kind);
  }
  const MomentGrid grid =
      GatherSamples(sampled.samples, poses.T_local_sensor, 2 * kPatchCells * sampled.cell_m());
  return EstimateUp(PlaneMap(grid, sampled.views.Extrusion(poses.T_local_sensor)).planes(),
                    rough.normalized());
}

}  // namespace revisit
