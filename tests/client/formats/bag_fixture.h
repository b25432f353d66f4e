#pragma once

#include "client/formats/inspection.h"
#include "tests/support/bags/bag_writers.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::formats {

using bags::Wire;
using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

inline constexpr int64_t kBagStartNs = 1'700'000'000'000'000'000;
inline constexpr int64_t kTenthNs = 100'000'000;

inline Eigen::Isometry3d Shift(double x_m, double y_m, double z_m) {
  return Eigen::Isometry3d(Eigen::Translation3d(x_m, y_m, z_m));
}

// The robot drives along x at 1 m/s, and turns at 1 rad/s.
inline Eigen::Isometry3d RobotAt(double tenths) {
  return Shift(tenths / 10, 0, 0) * Eigen::AngleAxisd(tenths / 10, Eigen::Vector3d::UnitZ());
}

class BagTest : public testing::Test {
 protected:
  bags::Publisher On(std::string topic, std::string frame, double tenths) const {
    return {wire_, std::move(topic), kBagStartNs + std::llround(tenths * kTenthNs),
            std::move(frame)};
  }

  void AddTf() {
    messages_.push_back(On("/tf_static", "base_link", -600).Transform("lidar", Shift(9, 9, 9)));
    messages_.push_back(On("/tf_static", "/base_link", -500).Transform("lidar", Shift(0.3, 0, 1)));
    for (int i = 0; i <= 5; ++i) {
      messages_.push_back(On("/tf", "map", i).Transform("odom", Shift(100, 0, 0)));
      messages_.push_back(On("/tf", "odom", i).Transform("base_link", RobotAt(i)));
    }
  }

  // Each cloud holds the point (5, 2, 1) of the odom frame, as it was seen after `delay` tenths.
  void AddClouds(const std::string& topic, double delay = 0) {
    for (const double tenths : {0.5, 1.5, 2.5}) {
      const Eigen::Vector3d point_m =
          (RobotAt(tenths + delay) * Shift(0.3, 0, 1)).inverse() * Eigen::Vector3d(5, 2, 1);
      const auto delay_ns = static_cast<uint32_t>(delay * kTenthNs);
      messages_.push_back(
          On(topic, "lidar", tenths).Cloud({{NAN, 0, 0}, point_m.cast<float>()}, {0, delay_ns}));
    }
  }

  std::filesystem::path Mcap() const {
    return folder_.Write("a.mcap", McapBytes(messages_, "zstd"));
  }

  static void ExpectPointAt(const Result<Inspection>& found, const Eigen::Vector3d& point_m) {
    ASSERT_OK(found);
    EXPECT_EQ(found->scans, 3) << testing::PrintToString(found->warnings);
    EXPECT_LT((found->bounds.min() - point_m).norm() + found->bounds.sizes().norm(), 0.002);
  }

  Wire wire_ = Wire::kCdr;
  std::vector<bags::Message> messages_;
  ScratchFolder folder_;
};

}  // namespace revisit::formats
