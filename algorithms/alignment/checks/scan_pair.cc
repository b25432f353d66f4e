#include "algorithms/alignment/checks/scan_pair.h"

#include "algorithms/alignment/checks/solid_returns.h"
#include "algorithms/imaging/codec.h"

namespace revisit::checks {
namespace {

constexpr size_t kProbesPerScan = 300;
constexpr size_t kLeastProbes = 30;
constexpr float kMarginOfRange = 0.025f;
constexpr double kCameraTurnRad = 0.25, kLidarTurnRad = 0.5;
constexpr double kTravelOfRange = 0.2;

// Decodes depth once for its two users, and leaves the colour alone.
Status KeepPlainDepth(const Sensor& sensor, ScanData& data) {
  auto* frame = std::get_if<DepthFrame>(&data);
  if (frame == nullptr) return {};
  REVISIT_ASSIGN(const Image<float> depth_m, DecodeDepth(frame->depth, sensor.depth_units_per_m));
  *frame = {{ImageEncoding::kRawDepth32, depth_m.width, depth_m.height,
             std::string(reinterpret_cast<const char*>(depth_m.pixels.data()),
                         depth_m.pixels.size() * sizeof(float))}};
  return {};
}

// The first later scan from which the sensor has turned or travelled enough, or else the last.
size_t PartnerOf(const ScanSource& scans, size_t first, float range_m) {
  const std::vector<ScanHeader>& headers = scans.headers();
  const bool is_lidar = scans.sensors()[headers[first].sensor].kind == SensorKind::kLidar;
  const Eigen::Isometry3d T_first_world = headers[first].T_session_body->inverse();
  size_t partner = first;
  for (size_t i = first + 1; i < headers.size(); ++i) {
    if (headers[i].sensor != headers[first].sensor) continue;
    partner = i;
    const Eigen::Isometry3d motion = T_first_world * *headers[i].T_session_body;
    if (Eigen::AngleAxisd(motion.linear()).angle() > (is_lidar ? kLidarTurnRad : kCameraTurnRad) ||
        motion.translation().norm() > kTravelOfRange * range_m) {
      break;
    }
  }
  return partner;
}

}  // namespace

void PairAgreement::operator+=(const PairAgreement& more) {
  asked += more.asked;
  ended += more.ended;
  passed += more.passed;
}

Result<ScanPair::End> ScanPair::ReadEnd(const ScanSource& scans, size_t index, Sampling& sampling) {
  const Sensor& sensor = scans.sensors()[scans.headers()[index].sensor];
  REVISIT_ASSIGN(ScanData data, scans.Read(index));
  REVISIT_TRY(KeepPlainDepth(sensor, data));
  if (sampling.typical_range_m == 0) {
    REVISIT_ASSIGN(sampling, MeasureSampling(sensor, data));
  }
  End end{.index = index};
  if (sampling.typical_range_m == 0) return end;
  REVISIT_ASSIGN(end.view, MakeScanView(sensor, std::move(data), sampling));
  PointCloud cloud;
  end.view->GetPoints(cloud);
  // Steps by the golden ratio, which no pattern of rays repeats.
  for (size_t i = 0; i < cloud.points_m.size() && end.probes_m.size() < kProbesPerScan; ++i) {
    const double share = std::fmod(0.618033988749895 * i, 1);
    const auto& point_m = cloud.points_m[static_cast<size_t>(share * cloud.points_m.size())];
    if (IsSolidReturn(*end.view, sensor.kind, point_m)) end.probes_m.push_back(point_m);
  }
  return end;
}

Result<std::optional<ScanPair>> ScanPair::StartingAt(const ScanSource& scans, size_t first) {
  ScanPair pair;
  Sampling sampling;
  REVISIT_ASSIGN(pair.ends_[0], ReadEnd(scans, first, sampling));
  const size_t second = PartnerOf(scans, first, sampling.typical_range_m);
  if (second == first || pair.ends_[0].probes_m.size() < kLeastProbes)
    return std::optional<ScanPair>();
  REVISIT_ASSIGN(pair.ends_[1], ReadEnd(scans, second, sampling));
  if (pair.ends_[1].probes_m.size() < kLeastProbes) return std::optional<ScanPair>();
  return std::optional(std::move(pair));
}

PairAgreement ScanPair::Test(const Eigen::Isometry3d& T_first_second) const {
  constexpr float kFarthestM = 1e6f;
  PairAgreement agreement;
  for (const int judge : {0, 1}) {
    const Eigen::Isometry3f T_judge_other =
        (judge == 0 ? T_first_second : T_first_second.inverse()).cast<float>();
    for (const Eigen::Vector3f& probe_m : ends_[1 - judge].probes_m) {
      const Eigen::Vector3f point_m = T_judge_other * probe_m;
      const float range_m = point_m.norm();
      const RayOutcome outcome = range_m < kFarthestM
                                     ? ends_[judge].view->Judge(point_m, kMarginOfRange * range_m)
                                     : RayOutcome::kUnknown;
      agreement +=
          {1, outcome == RayOutcome::kEnded ? 1.0 : 0, outcome == RayOutcome::kPassed ? 1.0 : 0};
    }
  }
  return agreement;
}

}  // namespace revisit::checks
