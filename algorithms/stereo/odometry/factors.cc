#include "algorithms/stereo/odometry/factors.h"

namespace revisit::stereo {

Factor SightingFactor(const Rig& rig, RigState& state, Landmark& landmark,
                      const Sighting& sighting) {
  const auto evaluate = [&, sighting](const double* const* at, double* errors, double** slopes) {
    const Reprojection found = Reproject(rig, state.pose.At(at[0]), landmark, at[1], sighting);
    Eigen::Vector3d::Map(errors) = found.error;
    if (slopes == nullptr) return;
    const Eigen::Vector3d turn(at[0]);
    const Eigen::Matrix3d turn_by_values =
        (Eigen::Matrix3d::Identity() - CrossMatrix(turn) / 2) / (1 + turn.squaredNorm() / 4);
    Eigen::Matrix<double, 3, 6, Eigen::RowMajor>::Map(slopes[0])
        << found.by_pose.leftCols<3>() * turn_by_values,
        found.by_pose.rightCols<3>();
    Eigen::Matrix<double, 3, 3, Eigen::RowMajor>::Map(slopes[1]) = found.by_landmark;
  };
  return {
      {ValuesOf(state.pose.values), ValuesOf(landmark.values)}, 3, evaluate, /*robust_beyond=*/2};
}

Factor ImuFactor(Preintegration summed, const Eigen::Isometry3d& T_rig_imu, RigState& from,
                 RigState& to) {
  return NumericFactor({ValuesOf(from.pose.values), ValuesOf(from.inertial),
                        ValuesOf(to.pose.values), ValuesOf(to.inertial)},
                       15,
                       [&, summed = std::move(summed)](const double* const* at, double* errors) {
                         Eigen::Matrix<double, 15, 1>::Map(errors) =
                             summed.Error(from.pose.At(at[0]) * T_rig_imu, InertialState(at[1]),
                                          to.pose.At(at[2]) * T_rig_imu, InertialState(at[3]));
                       });
}

Factor CoastingFactor(RigState& from, RigState& to) {
  constexpr double kLooseRad = 0.3;
  constexpr double kLooseM = 1;
  return StepFactor(from.pose, to.pose, from.pose.pose().inverse() * to.pose.pose(), kLooseRad,
                    kLooseM);
}

Factor ImuGapFactor(RigState& from, RigState& to) {
  InertialState sigmas;
  sigmas << 2, 2, 2, 1e-3, 1e-3, 1e-3, 0.01, 0.01, 0.01;
  return NumericFactor({ValuesOf(from.inertial), ValuesOf(to.inertial)}, 9,
                       [sigmas](const double* const* at, double* errors) {
                         InertialState::Map(errors) =
                             (InertialState(at[1]) - InertialState(at[0])).cwiseQuotient(sigmas);
                       });
}

Factor StartFactor(RigState& first, bool has_imu) {
  constexpr double kFixed = 1e-4;
  const double tilt_rad = has_imu ? 0.3 : kFixed;
  Eigen::Matrix<double, 15, 1> sigmas;
  sigmas << tilt_rad, tilt_rad, kFixed, kFixed, kFixed, kFixed,  // The pose.
      10, 10, 10, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1;                  // The velocity and the biases.
  Eigen::MatrixXd slope = sigmas.cwiseInverse().asDiagonal();
  slope.topLeftCorner<3, 3>() *= first.pose.reference;
  return LinearFactor({ValuesOf(first.pose.values), ValuesOf(first.inertial)}, std::move(slope),
                      Eigen::VectorXd::Zero(15));
}

}  // namespace revisit::stereo
