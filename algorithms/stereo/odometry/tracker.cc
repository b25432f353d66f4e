#include "algorithms/stereo/odometry/tracker.h"

#include "algorithms/geometry/statistics.h"

namespace revisit::stereo {
namespace {

constexpr int kFeatures = 200;
constexpr size_t kFewestFeatures = 12;
constexpr float kOffRowPx = 1.5f;

}  // namespace

std::optional<Eigen::Isometry3d> Tracker::Follow(const Pyramid& left,
                                                 const Eigen::Isometry3d& expected) {
  DropUnknown();
  std::vector<Eigen::Vector2f> guesses = Pixels();
  for (size_t i = 0; i < features_.size(); ++i) {
    const Eigen::Vector3d ray = window_.Find(features_[i].id)->RayFrom(expected);
    if (ray.z() > 0.1 * ray.norm()) guesses[i] = rig_.camera.PixelOf(ray).cast<float>();
  }
  const auto followed = latest_.value_or(left).Follow(Pixels(), left, guesses);
  latest_ = left;
  std::vector<Sighting> found;
  for (size_t i = 0; i < features_.size(); ++i) {
    if (followed[i]) found.push_back({features_[i].id, *followed[i]});
  }
  features_ = std::move(found);

  const Eigen::Isometry3d pose = FitPose(expected);
  const size_t followed_count = features_.size();
  std::erase_if(features_, [&](const Sighting& feature) {
    return !(ErrorOf(feature, pose).error.norm() < kOutlierSigmas);
  });
  if (features_.size() >= std::max(kFewestFeatures, followed_count / 4)) return pose;
  features_.clear();
  return std::nullopt;
}

const std::vector<Sighting>& Tracker::Replenish(const Pyramid& right,
                                                const Eigen::Isometry3d& pose) {
  for (const Eigen::Vector2f& corner : latest_->FindCorners(Pixels(), kFeatures)) {
    features_.push_back({next_id_++, corner});
  }
  std::vector<Eigen::Vector2f> guesses = Pixels();
  for (size_t i = 0; i < features_.size(); ++i) {
    const Landmark* const known = window_.Find(features_[i].id);
    if (known == nullptr) continue;
    guesses[i].x() -= rig_.disparity_at_1m_px() * known->values.z() / known->RayFrom(pose).z();
  }
  const auto matches = latest_->Follow(Pixels(), right, guesses);
  count_at_keyframe_ = 0;
  for (size_t i = 0; i < features_.size(); ++i) {
    const Eigen::Vector2f shift = features_[i].pixel - matches[i].value_or(features_[i].pixel);
    if (matches[i] && std::abs(shift.y()) < kOffRowPx && shift.x() > -kOffRowPx) {
      features_[i].disparity_px = shift.x();
    }
    count_at_keyframe_ += features_[i].disparity_px || window_.Find(features_[i].id);
  }
  return features_;
}

double Tracker::ShareLeft() const {
  return static_cast<double>(features_.size()) / std::max<size_t>(count_at_keyframe_, 1);
}

double Tracker::ParallaxRad(const Eigen::Isometry3d& keyframe, const Eigen::Isometry3d& now) const {
  std::vector<double> angles_rad;
  for (const Sighting& feature : features_) {
    const auto bearing = [&](const Eigen::Isometry3d& pose) -> Eigen::Vector3d {
      return pose.linear() * window_.Find(feature.id)->RayFrom(pose).normalized();
    };
    angles_rad.push_back((bearing(now) - bearing(keyframe)).norm());
  }
  return Median(std::move(angles_rad));
}

void Tracker::DropUnknown() {
  std::erase_if(features_, [&](const Sighting& feature) { return !window_.Find(feature.id); });
}

// Gauss-Newton under Cauchy's loss, whose scale follows the median error down.
Eigen::Isometry3d Tracker::FitPose(Eigen::Isometry3d pose) const {
  constexpr int kSteps = 10;
  for (int step = 0; step < kSteps && features_.size() >= kFewestFeatures; ++step) {
    std::vector<Reprojection> errors;
    std::vector<double> sizes;
    for (const Sighting& feature : features_) {
      sizes.push_back(errors.emplace_back(ErrorOf(feature, pose)).error.norm());
    }
    const double scale = std::max(Median(std::move(sizes)), 1.5);
    Eigen::Matrix<double, 6, 6> hessian = Eigen::Matrix<double, 6, 6>::Identity();
    Eigen::Matrix<double, 6, 1> gradient = Eigen::Matrix<double, 6, 1>::Zero();
    for (const Reprojection& one : errors) {
      const double weight = 1 / (1 + one.error.squaredNorm() / Square(scale));
      hessian += weight * one.by_pose.transpose() * one.by_pose;
      gradient += weight * one.by_pose.transpose() * one.error;
    }
    const Eigen::Matrix<double, 6, 1> move = -hessian.inverse() * gradient;
    pose.linear() *= RotationOfTurn(move.head<3>());
    pose.translation() += move.tail<3>();
    if (-move.dot(gradient) < 0.1) break;
  }
  return pose;
}

Reprojection Tracker::ErrorOf(const Sighting& feature, const Eigen::Isometry3d& pose) const {
  const Landmark& landmark = *window_.Find(feature.id);
  return Reproject(rig_, pose, landmark, landmark.values.data(), feature);
}

std::vector<Eigen::Vector2f> Tracker::Pixels() const {
  std::vector<Eigen::Vector2f> pixels;
  for (const Sighting& feature : features_) pixels.push_back(feature.pixel);
  return pixels;
}

}  // namespace revisit::stereo
