#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/layers/views/scan_view.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// The scans of a session as views. Each is decoded when it is first asked for, and kept while a
// fixed budget of memory lasts; in a long session, without its points. Safe to call from many
// threads.
class SessionViews {
 public:
  // The session's own instance. The first call measures its sensors, and fails if none has a
  // return.
  static Result<SessionViews*> Of(Session& session);

  // Gives the session its instance without measuring, for one whose sensors were measured before.
  static Status Assume(Session& session, std::vector<Sampling> sensor_samplings);

  SessionViews(std::string name, std::shared_ptr<const ScanSource> scans,
               std::vector<Sampling> sensor_samplings);

  size_t size() const { return kept_.size(); }
  const Sensor& SensorOf(size_t scan) const;
  const Sampling& SamplingOf(size_t scan) const;
  const std::vector<Sampling>& sensor_samplings() const { return sensor_samplings_; }

  // How far from the sensor a return counts as surface.
  float WorkingRangeM(size_t scan) const;

  // That of the coarsest sensor. It is planar only if all are.
  const Sampling& sampling() const { return sampling_; }

  // For a planar lidar at these poses, the axis along which surfaces are taken to extend.
  std::optional<Eigen::Vector3f> Extrusion(const std::vector<Eigen::Isometry3d>& poses) const;

  // Whether any scan knows where its rays went. A survey's do not.
  bool has_rays() const { return has_rays_; }

  // From now on these scans, and no others, have no readings. No other call may be under way.
  void LeaveOut(std::span<const uint32_t> scans);

  // The scan's readings, which go with SensorOf(). A stereo camera's are its filtered depth.
  Result<ScanData> Read(size_t scan) const;

  Result<std::shared_ptr<const ScanView>> Get(size_t scan);

  // The same, but it may lack its points.
  Result<std::shared_ptr<const ScanView>> GetRays(size_t scan);

  // The view's BoundsOfRays(), once Get() has made it. They are remembered even if it is not kept.
  std::optional<Eigen::AlignedBox3f> KnownBounds(size_t scan);

 private:
  struct Kept {
    std::shared_ptr<const ScanView> view;
    bool has_points = false;
    std::optional<Eigen::AlignedBox3f> bounds;
  };

  std::string name_;
  std::shared_ptr<const ScanSource> scans_;
  std::vector<Sampling> sensor_samplings_;
  Sampling sampling_;
  bool has_rays_ = false;
  std::vector<bool> left_out_;

  std::mutex mutex_;
  std::vector<Kept> kept_;
  size_t kept_bytes_ = 0;
};

}  // namespace revisit
