#include "algorithms/stereo/odometry/odometry.h"

#include "algorithms/geometry/inertial/imu_log.h"
#include "algorithms/geometry/inertial/preintegration.h"
#include "algorithms/imaging/grey.h"
#include "algorithms/scoring/point_metrics.h"
#include "tests/support/detection/small_town.h"
#include "tests/support/matchers.h"

namespace revisit::stereo {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class OdometryTest : public testing::Test {
 protected:
  // Six seconds and 17 m.
  Result<Odometry> Fly(const std::function<void(size_t, Sensor&, Scan&)>& edit = nullptr) {
    Session session = SessionOfFlight(town_.flight, edit);
    Progress progress;
    return LoadOdometry(session, 0, progress);
  }

  double ErrorM(const Odometry& odometry) const {
    std::vector<Eigen::Isometry3d> poses = odometry.T_session_sensor;
    const Eigen::Isometry3d T_world_session = town_.flight.SensorPose(0) * poses[0].inverse();
    for (Eigen::Isometry3d& pose : poses) pose = T_world_session * pose;
    return scoring::TrajectoryErrorM(poses, TruePoses(town_.flight), /*aligned=*/false);
  }

  static StereoPair& PairOf(Scan& scan) { return std::get<StereoPair>(scan.data); }

  static void Blacken(Scan& scan) {
    PairOf(scan).left = PairOf(scan).right = EncodeGreyJpeg(Image<uint8_t>(400, 224));
  }

  simulation::Town town_ = MakeTown(SmallTown(6));
};

TEST_F(OdometryTest, FollowsAFlightAndFindsGravity) {
  const Odometry odometry = *Fly();

  EXPECT_LT(ErrorM(odometry), 0.1);
  EXPECT_THAT(odometry.warnings, IsEmpty());
  const Eigen::Vector3d up = odometry.T_session_sensor.back().linear().row(2);
  EXPECT_LT((up.transpose() - TruePoses(town_.flight).back().linear().row(2)).norm(), 0.01);
  const Eigen::Isometry3d first_body =
      odometry.T_session_sensor[0] * town_.flight.sensors()[0].T_body_sensor.inverse();
  EXPECT_LT(first_body.translation().norm(), 1e-9);
  EXPECT_NEAR(odometry.T_session_sensor[0].linear()(1, 2), 0, 1e-9);
}

TEST_F(OdometryTest, NeedsNoImu) {
  const Odometry odometry = *Fly([](size_t, Sensor& sensor, Scan&) { sensor.imu.reset(); });

  EXPECT_LT(ErrorM(odometry), 0.15);
  EXPECT_THAT(odometry.warnings, IsEmpty());
}

TEST_F(OdometryTest, BridgesDarknessByTheImuAndTellsWhenItWas) {
  const Odometry odometry = *Fly([](size_t i, Sensor&, Scan& scan) {
    if (i >= 15 && i < 20) Blacken(scan);
  });

  EXPECT_LT(ErrorM(odometry), 0.15);
  EXPECT_THAT(odometry.warnings, ElementsAre(HasSubstr("lost from 2.80 s to 4.00 s")));
}

TEST_F(OdometryTest, CoastsThroughDarknessWithoutAnImu) {
  const Odometry odometry = *Fly([](size_t i, Sensor& sensor, Scan& scan) {
    sensor.imu.reset();
    if (i == 20) Blacken(scan);
  });

  EXPECT_LT(ErrorM(odometry), 0.4);  // Standing still would miss by 1.6 m.
  EXPECT_THAT(odometry.warnings, ElementsAre(HasSubstr("a guess")));
}

TEST_F(OdometryTest, NamesAGapInTheImu) {
  const Odometry odometry = *Fly([](size_t i, Sensor&, Scan& scan) {
    if (i > 10 && i <= 15) PairOf(scan).imu.clear();
  });

  EXPECT_LT(ErrorM(odometry), 0.15);
  EXPECT_THAT(odometry.warnings, ElementsAre(HasSubstr("gap in its readings from 2.00 s to 3.0")));
}

TEST_F(OdometryTest, LeavesOutAnImuInTheWrongUnitsOrTheWrongWayRound) {
  const auto scaled = [](double gyro, double accelerometer) {
    return [=](size_t, Sensor&, Scan& scan) {
      for (ImuReading& reading : PairOf(scan).imu) {
        reading.angular_velocity_rad_s *= gyro;
        reading.acceleration_m_s2 *= accelerometer;
      }
    };
  };
  const auto unturned = [](size_t, Sensor& sensor, Scan&) {
    sensor.imu->T_sensor_imu.setIdentity();
  };

  for (const Odometry& odometry :
       {*Fly(scaled(57.3, 1)), *Fly(scaled(1, 1 / 9.81)), *Fly(unturned)}) {
    EXPECT_LT(ErrorM(odometry), 0.15);
    EXPECT_THAT(odometry.warnings, Contains(HasSubstr("the IMU is not used")));
  }
}

TEST_F(OdometryTest, TakesTheRobotsOwnPoses) {
  const auto with_poses = [&](size_t first) {
    return [&, first](size_t i, Sensor& sensor, Scan& scan) {
      if (i < first) return;
      scan.header.T_session_body = town_.flight.SensorPose(i) * sensor.T_body_sensor.inverse();
    };
  };

  const Odometry all = *Fly(with_poses(0));
  const Odometry some = *Fly(with_poses(10));

  EXPECT_LT(ErrorM(all), 1e-9);
  EXPECT_LT(all.keyframes.size(), all.scans.size());
  EXPECT_TRUE(some.T_session_sensor[10].isApprox(town_.flight.SensorPose(10)));
  EXPECT_THAT(some.warnings, ElementsAre(HasSubstr("only 20 of 30")));
}

TEST_F(OdometryTest, RefusesImagesOfAnotherSizeAndTimeThatStandsStill) {
  EXPECT_THAT(Fly([](size_t, Sensor&, Scan& scan) {
                PairOf(scan).right = EncodeGreyJpeg(Image<uint8_t>(200, 112));
              }),
              FailsWith(StatusCode::kInvalidArgument, "scan 0: the right image is 200x112"));
  EXPECT_THAT(Fly([](size_t, Sensor&, Scan& scan) { scan.header.time_ns = 0; }),
              FailsWith(StatusCode::kInvalidArgument, "no later than"));
}

// A body on a circle of 2 m at 1 rad/s reads the same all the time.
TEST(PreintegrationTest, FollowsACircleAndAChangeOfBias) {
  const Eigen::Vector3d gyro_bias(0.01, -0.005, 0.002), accelerometer_bias(0.05, 0.02, -0.04);
  std::vector<ImuReading> readings;
  for (int64_t i = 0; i <= 200; ++i) {
    readings.push_back({i * 5'000'000, Eigen::Vector3d(0, 0, 1) + gyro_bias,
                        Eigen::Vector3d(0, 2, kGravityMS2) + accelerometer_bias});
  }
  const Preintegration summed(readings, InertialState::Zero(), {{}, 1e-3, 1e-4, 1e-2, 1e-3});

  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
  InertialState state;
  state << 2, 0, 0, gyro_bias, accelerometer_bias;
  summed.Advance(pose, state);

  EXPECT_LT((pose.translation() - 2 * Eigen::Vector3d(std::sin(1), 1 - std::cos(1), 0)).norm(),
            1e-3);
  EXPECT_LT((state.head<3>() - 2 * Eigen::Vector3d(std::cos(1), std::sin(1), 0)).norm(), 2e-3);
  EXPECT_TRUE(
      pose.linear().isApprox(Eigen::AngleAxisd(1, Eigen::Vector3d::UnitZ()).matrix(), 1e-4));
}

}  // namespace
}  // namespace revisit::stereo
