#include "algorithms/alignment/drift/offsets.h"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <numbers>

#include "algorithms/alignment/registration/pose_chain.h"
#include "algorithms/geometry/rotation.h"

namespace revisit {
namespace {

constexpr size_t kFewestSteps = 6;
constexpr double kStepRanges = 0.15;
constexpr double kLeastExplainedShare = 0.6;
constexpr double kLeastErrorCells = 0.4;

// A motion as a twist in the frame of the pose that makes it.
Twist TwistOf(const Eigen::Isometry3d& motion) {
  return TwistBetween(Eigen::Isometry3d::Identity(), motion);
}

// Takes a twist of one pose into the frame of a pose that lies `step` further on.
TwistMatrix IntoFrameOf(const Eigen::Isometry3d& step) {
  const Eigen::Matrix3d back = step.linear().transpose();
  TwistMatrix adjoint;
  adjoint << back, Eigen::Matrix3d::Zero(), -back * CrossMatrix(step.translation()), back;
  return adjoint;
}

// In units of the twist for each second, from the poses on either side.
Twist VelocityAt(size_t scan, const std::vector<Eigen::Isometry3d>& poses,
                 const std::vector<ScanHeader>& headers) {
  const size_t first = scan - (scan > 0);
  const size_t last = scan + (scan + 1 < poses.size());
  const double seconds = 1e-9 * headers[last].time_ns - 1e-9 * headers[first].time_ns;
  if (seconds <= 0) return Twist::Zero();
  const Eigen::Isometry3d back = poses[scan].inverse();
  return (TwistOf(back * poses[last]) - TwistOf(back * poses[first])) / seconds;
}

// A linear model of the steps' errors, with `kSize` unknowns.
template <int kSize>
struct Fault {
  using Values = Eigen::Matrix<double, kSize, 1>;

  void Add(const Eigen::Matrix<double, 6, kSize>& slope, const Twist& error) {
    normal += slope.transpose() * slope;
    right += slope.transpose() * error;
  }

  // What the motion does not reveal stays 0.
  Values Solve() const {
    const double ridge = 1e-3 * normal.diagonal().maxCoeff() + 1e-12;
    return (normal + ridge * decltype(normal)::Identity()).llt().solve(right);
  }
  double Explained() const { return Solve().dot(right); }

  Eigen::Matrix<double, kSize, kSize> normal = Eigen::Matrix<double, kSize, kSize>::Zero();
  Values right = Values::Zero();
};

}  // namespace

std::optional<std::string> DescribeOffset(const SampledSession& sampled,
                                          const std::vector<Eigen::Isometry3d>& given,
                                          const Alignment& alignment) {
  const std::vector<ScanHeader>& headers = sampled.session.scans->headers();
  if (sampled.session.scans->sensors().size() > 1) return std::nullopt;
  const std::vector<Eigen::Isometry3d>& aligned = alignment.T_site_sensor;
  Twist in_metres = Twist::Ones();
  in_metres.head<3>().setConstant(sampled.range_m());
  const auto weights = in_metres.asDiagonal();

  Fault<1> clock;
  Fault<6> mounting;
  Fault<1> scale;
  double errors_m2 = 0;
  size_t steps = 0;
  for (size_t from = 0, to = 1; to < given.size(); ++to) {
    if (std::ranges::binary_search(alignment.misfit_scans, to)) continue;
    const Eigen::Isometry3d step = given[from].inverse() * given[to];
    if ((weights * TwistOf(step)).norm() < kStepRanges * sampled.range_m()) continue;
    const Twist error = weights * TwistOf(step.inverse() * aligned[from].inverse() * aligned[to]);
    const TwistMatrix carry = IntoFrameOf(step);
    Twist lengthening = Twist::Zero();
    lengthening.tail<3>() = step.linear().transpose() * step.translation();
    clock.Add(
        weights * (VelocityAt(to, aligned, headers) - carry * VelocityAt(from, aligned, headers)),
        error);
    mounting.Add(weights * (TwistMatrix::Identity() - carry), error);
    scale.Add(lengthening, error);
    errors_m2 += error.squaredNorm();
    ++steps;
    from = to;
  }

  const double most = std::max({clock.Explained(), mounting.Explained(), scale.Explained()});
  if (steps < kFewestSteps || most < kLeastExplainedShare * errors_m2 ||
      std::sqrt(most / steps) < kLeastErrorCells * sampled.cell_m()) {
    return std::nullopt;
  }
  // Of faults that explain about as much, the one with fewer unknowns is named.
  if (clock.Explained() > 0.9 * most) {
    return fmt::format(
        "each scan fits the pose of {:.3f} s {}. Check that the sensor and the poses share a clock",
        std::abs(clock.Solve()[0]), clock.Solve()[0] > 0 ? "later" : "earlier");
  }
  if (scale.Explained() > 0.9 * most) {
    return fmt::format(
        "its scans measure its path {:.1f}% {} than its poses do. Check the calibration of the "
        "sensor's range and of the odometry",
        100 * std::abs(scale.Solve()[0]), scale.Solve()[0] > 0 ? "longer" : "shorter");
  }
  const Twist offset = mounting.Solve();
  return fmt::format(
      "its sensor seems to sit ({:.2f}) m from where its poses put it, and turned by ({:.1f}) "
      "degrees, along its own axes. Check the calibration of its mounting",
      fmt::join(offset.tail<3>(), ", "),
      fmt::join(Eigen::Vector3d(offset.head<3>() * 180 / std::numbers::pi), ", "));
}

std::optional<std::string> DescribeDatumShift(const SampledSession& sampled,
                                              const Alignment& alignment) {
  constexpr double kUsualSurveyErrorM = 0.1;
  Eigen::Vector3d shift_m = Eigen::Vector3d::Zero();
  double count = 0;
  for (size_t scan = 0; scan < sampled.probes.size(); ++scan) {
    for (const Eigen::Vector3f& probe_m : sampled.probes[scan]) {
      const Eigen::Vector3d point_m = probe_m.cast<double>();
      const Eigen::Vector3d moved_m =
          alignment.T_site_sensor[scan] * point_m - sampled.T_session_sensor[scan] * point_m;
      shift_m += (moved_m - shift_m) / ++count;
    }
  }
  if (shift_m.norm() < kUsualSurveyErrorM) return std::nullopt;
  return fmt::format(
      "it was moved by ({:.2f}) m to fit the site. Check that the surveys share a datum",
      fmt::join(shift_m, ", "));
}

}  // namespace revisit
