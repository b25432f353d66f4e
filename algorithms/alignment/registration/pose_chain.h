#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <vector>

namespace revisit {

// A small motion of a scan: a turn about its own position in radians, then a shift in metres, both
// along the axes of the frame that its pose is in.
using Twist = Eigen::Matrix<double, 6, 1>;
using TwistMatrix = Eigen::Matrix<double, 6, 6>;

// The twist that takes one pose to another.
Twist TwistBetween(const Eigen::Isometry3d& from, const Eigen::Isometry3d& to);

// The Gauss-Newton model of one scan's cost as a function of its twist. One well-matched point
// has a weight of 1.
struct PoseEvidence {
  TwistMatrix hessian = TwistMatrix::Zero();
  Twist gradient = Twist::Zero();
};

// Corrects a trajectory whose error drifts. Each scan follows its own evidence, and is tied to its
// neighbours by the given motion between them. So a direction that a scan leaves free (a corridor,
// a bare wall), or a scan that matches nothing, takes its correction from the scans around it.
class PoseChain {
 public:
  // `lever_m` is the distance at which a turn counts as much as a shift. With a `planar_axis`,
  // scans only slide across it and turn about it.
  PoseChain(std::vector<Eigen::Isometry3d> given, double lever_m,
            const std::optional<Eigen::Vector3f>& planar_axis);

  const std::vector<Eigen::Isometry3d>& poses() const { return poses_; }

  // Keeps the given poses along some more directions. `directions` projects a twist onto them,
  // once its turn is multiplied by the lever.
  void Lock(const TwistMatrix& directions) { locked_ += directions; }

  // Takes one step. A tie weighs as much as `stiffness` points. Returns the largest motion, in
  // metres.
  double Step(const std::vector<PoseEvidence>& evidence, double stiffness);

  // Moves all scans together so that their corrections average to nothing.
  void KeepGivenFrame();

 private:
  Twist CorrectionOf(size_t scan) const;

  std::vector<Eigen::Isometry3d> given_;
  std::vector<Eigen::Isometry3d> poses_;
  double lever_m_;
  TwistMatrix locked_ = TwistMatrix::Zero();  // Projects a twist onto what must not change.
};

}  // namespace revisit
