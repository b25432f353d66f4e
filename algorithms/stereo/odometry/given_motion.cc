#include "algorithms/stereo/odometry/given_motion.h"

#include <fmt/format.h>

#include "algorithms/geometry/inertial/imu_log.h"
#include "algorithms/geometry/rotation.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/geometry/stereo_limits.h"
#include "algorithms/stereo/disparity.h"
#include "algorithms/stereo/odometry/keyframe_rule.h"
#include "algorithms/stereo/rectifier.h"

namespace revisit::stereo {
namespace {

Status AddDisparities(const StereoPair& pair, const Rectifier& rectifier,
                      std::vector<float>& disparities_px) {
  REVISIT_ASSIGN(const Image<uint8_t> left, rectifier.Rectify(pair, Eye::kLeft));
  REVISIT_ASSIGN(const Image<uint8_t> right, rectifier.Rectify(pair, Eye::kRight));
  const Image<float> disparity_px = MatchStereo(left, right);
  for (const float px : disparity_px.pixels) {
    if (px > 0) disparities_px.push_back(px);
  }
  return {};
}

Result<double> TypicalDepthM(const ScanSource& scans, const std::vector<uint32_t>& pairs,
                             const Rectifier& rectifier) {
  std::vector<float> disparities_px;
  for (const size_t sixths : {1, 3, 5}) {
    const size_t scan = pairs[sixths * pairs.size() / 6];
    REVISIT_ASSIGN(const StereoPair pair, ReadPair(scans, scan));
    REVISIT_TRY(
        AddDisparities(pair, rectifier, disparities_px).Within(fmt::format("scan {}", scan)));
  }
  return rectifier.rig().disparity_at_1m_px() /
         std::max<double>(Median(std::move(disparities_px)), kLeastDisparityPx);
}

}  // namespace

Result<Odometry> GivenMotion(const ScanSource& scans, const std::vector<uint32_t>& pairs) {
  constexpr double kSidewaysShare = 0.5;  // Of a motion, as a typical ray sees it.
  const std::vector<ScanHeader>& headers = scans.headers();
  const Sensor& sensor = scans.sensors()[headers[pairs.front()].sensor];
  REVISIT_ASSIGN(const Rectifier rectifier, Rectifier::For(sensor));
  REVISIT_ASSIGN(const double depth_m, TypicalDepthM(scans, pairs, rectifier));

  Odometry odometry{.scans = pairs, .keyframes = {{0, Motion::kGiven}}};
  std::vector<Eigen::Isometry3d>& poses = odometry.T_session_sensor;
  for (const uint32_t scan : pairs)
    poses.push_back(*headers[scan].T_session_body * sensor.T_body_sensor);
  for (uint32_t pair = 1; pair < pairs.size(); ++pair) {
    const uint32_t last = odometry.keyframes.back().pair;
    const Eigen::Isometry3d step = poses[last].inverse() * poses[pair];
    const ViewChange change = {
        kSidewaysShare * step.translation().norm() / depth_m, TurnOfRotation(step.linear()).norm(),
        SecondsBetween(headers[pairs[last]].time_ns, headers[pairs[pair]].time_ns)};
    if (change.CallsForKeyframe() || pair + 1 == pairs.size()) {
      odometry.keyframes.push_back({pair, Motion::kGiven});
    }
  }
  return odometry;
}

}  // namespace revisit::stereo
