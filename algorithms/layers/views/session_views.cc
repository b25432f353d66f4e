#include "algorithms/layers/views/session_views.h"

#include <fmt/format.h>

#include "algorithms/geometry/clusters.h"
#include "algorithms/layers/views/range_scans.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {

struct SessionCache : SessionViews {
  using SessionViews::SessionViews;
};

namespace {

// Passes run from the first scan to the last, so keeping the first views beats evicting old ones.
constexpr size_t kViewBudgetBytes = size_t{400} << 20;
constexpr size_t kScansToMeasure = 6;
constexpr size_t kPairsToMeasure = 100;  // Of a stereo camera, only the keyframes have depth.

std::string ScanLabel(const std::string& session, size_t scan) {
  return fmt::format("session '{}', scan {}", session, scan);
}

// The middle one of a few scans from all over the session, or of all if those have no returns.
Result<Sampling> MeasureSensor(const std::string& session, const ScanSource& source, int sensor) {
  const std::vector<ScanHeader>& headers = source.headers();
  const Indices scans =
      IndicesWhere(headers.size(), [&](uint32_t i) { return headers[i].sensor == sensor; });
  const bool stereo = source.sensors()[sensor].kind == SensorKind::kStereoCamera;
  const size_t few = stereo ? kPairsToMeasure : kScansToMeasure;
  for (const size_t count : {std::min(scans.size(), few), scans.size()}) {
    std::vector<Sampling> measured(count);
    Progress unreported;
    REVISIT_TRY(ParallelFor(count, unreported, [&](size_t i) -> Status {
      const size_t scan = scans[(2 * i + 1) * scans.size() / (2 * count)];
      REVISIT_ASSIGN(ScanData data, source.Read(scan));
      const auto sampling = MeasureSampling(source.sensors()[sensor], std::move(data));
      if (sampling.ok()) measured[i] = *sampling;
      return sampling.status().Within(ScanLabel(session, scan));
    }));
    std::erase_if(measured, [](const Sampling& one) { return one.typical_range_m == 0; });
    std::ranges::stable_sort(measured, {}, &Sampling::cell_m);
    if (!measured.empty()) return measured[measured.size() / 2];
  }
  return Sampling{};
}

void MakeCache(Session& session, std::shared_ptr<const ScanSource> scans,
               std::vector<Sampling> samplings) {
  session.cache =
      std::make_shared<SessionCache>(session.name, std::move(scans), std::move(samplings));
  if (session.alignment) session.cache->LeaveOut(session.alignment->misfit_scans);
}

}  // namespace

Result<SessionViews*> SessionViews::Of(Session& session) {
  if (!session.cache) {
    Progress unreported;
    REVISIT_ASSIGN(const auto scans, RangeScansOf(session, unreported));
    std::vector<Sampling> samplings;
    for (int sensor = 0; sensor < std::ssize(scans->sensors()); ++sensor) {
      REVISIT_ASSIGN(samplings.emplace_back(), MeasureSensor(session.name, *scans, sensor));
    }
    MakeCache(session, scans, std::move(samplings));
  }
  if (session.cache->sampling().typical_range_m == 0) {
    return InvalidArgument(fmt::format(
        "session '{}' has no range readings: it needs point clouds or depth images with returns "
        "inside the sensor's range limits, or stereo images that are lit, textured and calibrated",
        session.name));
  }
  return session.cache.get();
}

Status SessionViews::Assume(Session& session, std::vector<Sampling> sensor_samplings) {
  Progress unreported;
  REVISIT_ASSIGN(const auto scans, RangeScansOf(session, unreported));
  MakeCache(session, scans, std::move(sensor_samplings));
  return {};
}

SessionViews::SessionViews(std::string name, std::shared_ptr<const ScanSource> scans,
                           std::vector<Sampling> sensor_samplings)
    : name_(std::move(name)),
      scans_(std::move(scans)),
      sensor_samplings_(std::move(sensor_samplings)),
      left_out_(scans_->headers().size()),
      kept_(scans_->headers().size()) {
  bool planar = true;
  for (size_t sensor = 0; sensor < sensor_samplings_.size(); ++sensor) {
    const Sampling& sampling = sensor_samplings_[sensor];
    if (sampling.typical_range_m == 0) continue;
    if (sampling.cell_m > sampling_.cell_m) sampling_ = sampling;
    planar &= sampling.planar;
    has_rays_ |= scans_->sensors()[sensor].kind != SensorKind::kSurvey;
  }
  sampling_.planar = planar;
}

const Sensor& SessionViews::SensorOf(size_t scan) const {
  return scans_->sensors()[scans_->headers()[scan].sensor];
}

const Sampling& SessionViews::SamplingOf(size_t scan) const {
  return sensor_samplings_[scans_->headers()[scan].sensor];
}

float SessionViews::WorkingRangeM(size_t scan) const {
  return SensorOf(scan).kind == SensorKind::kSurvey ? INFINITY : SamplingOf(scan).working_range_m();
}

std::optional<Eigen::Vector3f> SessionViews::Extrusion(
    const std::vector<Eigen::Isometry3d>& poses) const {
  if (!sampling_.planar) return std::nullopt;
  const Eigen::Vector3d axis = poses.front().linear().col(2);
  const auto tilted = [&](const Eigen::Isometry3d& pose) {
    return std::abs(pose.linear().col(2).dot(axis)) < 0.99;
  };
  if (std::ranges::any_of(poses, tilted)) return std::nullopt;  // A nodding one sees in 3D.
  return axis.cast<float>();
}

void SessionViews::LeaveOut(std::span<const uint32_t> scans) {
  for (uint32_t scan = 0; scan < size(); ++scan) {
    const bool left_out = std::ranges::binary_search(scans, scan);
    if (left_out == left_out_[scan]) continue;
    left_out_[scan] = left_out;
    if (kept_[scan].view) kept_bytes_ -= kept_[scan].view->bytes();
    kept_[scan] = {};
  }
}

Result<ScanData> SessionViews::Read(size_t scan) const {
  if (left_out_[scan]) return ScanData(PointCloud{});
  return scans_->Read(scan);
}

Result<std::shared_ptr<const ScanView>> SessionViews::Get(size_t scan) {
  if (const std::scoped_lock lock(mutex_); kept_[scan].has_points) return kept_[scan].view;
  REVISIT_ASSIGN(ScanData data, Read(scan));
  auto made = MakeScanView(SensorOf(scan), std::move(data),
                           left_out_[scan] ? Sampling{} : SamplingOf(scan));
  REVISIT_TRY(made.status().Within(ScanLabel(name_, scan)));
  std::shared_ptr<const ScanView> view = *std::move(made);
  if (KnownBounds(scan)) return view;  // It had its chance to be kept.

  // Rays are asked about many times, and points only two or three times.
  const bool whole = view->bytes() <= kViewBudgetBytes / size();
  Kept kept = {whole ? view : view->WithoutPoints(), whole, view->BoundsOfRays()};
  const std::scoped_lock lock(mutex_);
  if (kept_bytes_ + kept.view->bytes() <= kViewBudgetBytes) {
    kept_bytes_ += kept.view->bytes();
    kept_[scan] = std::move(kept);
  } else {
    kept_[scan] = {.bounds = kept.bounds};
  }
  return view;
}

Result<std::shared_ptr<const ScanView>> SessionViews::GetRays(size_t scan) {
  if (const std::scoped_lock lock(mutex_); kept_[scan].view) return kept_[scan].view;
  return Get(scan);
}

std::optional<Eigen::AlignedBox3f> SessionViews::KnownBounds(size_t scan) {
  const std::scoped_lock lock(mutex_);
  return kept_[scan].bounds;
}

}  // namespace revisit
