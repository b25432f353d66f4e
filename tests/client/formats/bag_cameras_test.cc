#include "algorithms/imaging/codec.h"
#include "client/formats/cameras/raw_pixels.h"
#include "tests/client/formats/bag_fixture.h"
#include "tests/client/formats/bare_room.h"

namespace revisit::formats {
namespace {

class BagCamerasTest : public BagTest {
 protected:
  static constexpr PinholeCamera kDepthCamera{80, 60, 60, 60, 39.5, 29.5};

  static Eigen::Isometry3d Eye() { return Shift(1, 1.5, 1.2) * RobotAt(7) * OpticalMount(); }

  template <typename Pixel>
  static EncodedImage Raw(const Image<Pixel>& image) {
    return {ImageEncoding::kRawRgb8, image.width, image.height,
            std::string(reinterpret_cast<const char*>(image.pixels.data()),
                        sizeof(Pixel) * image.pixels.size())};
  }

  template <typename RayOfPixel>
  void AddDepth(RayOfPixel ray_of, const PinholeCamera& camera, const bags::Optics& optics = {}) {
    messages_ = {On("/tf_static", "map", 0).Transform("eye", Eye()),
                 On("/cam/depth/camera_info", "eye", 0).Info(camera, 0, optics),
                 On("/cam/depth/image_raw", "eye", 0)
                     .Picture("16UC1", Raw(bare_room::Depth(Eye(), 80, 60, ray_of)))};
  }

  // The walls' colour tells where they are, to 4 cm.
  static Rgb PaintAt(const Eigen::Vector3d& point_m) {
    const Eigen::Array3d levels = 25 * (point_m.array() + 4);
    return {static_cast<uint8_t>(levels[0]), static_cast<uint8_t>(levels[1]),
            static_cast<uint8_t>(levels[2])};
  }

  // Of a narrower camera of other proportions.
  static EncodedImage ColourFrom(const Eigen::Isometry3d& pose) {
    Image<Rgb> image(160, 90);
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x)
        image(x, y) = PaintAt(pose * bare_room::Hit(pose, {(x - 79.5) / 170, (y - 44.5) / 170, 1}));
    }
    return Raw(image);
  }

  // Calls check(point_m, colour) for each reading that a server would get, and counts them.
  template <typename Check>
  static size_t ForEachReading(const Result<Recording>& recording, Check check) {
    const Sensor& sensor = recording->scans->sensors().at(0);
    const PinholeCamera& camera = sensor.camera.value();
    EXPECT_THAT(camera.distortion, testing::Each(0));
    const auto frame = std::get<DepthFrame>(*recording->scans->Read(0));
    const Image<float> depth_m = *DecodeDepth(frame.depth, sensor.depth_units_per_m);
    const Image<Rgb> colour =
        frame.colour ? *DecodeColour(*frame.colour) : Image<Rgb>(depth_m.width, depth_m.height);
    size_t count = 0;
    for (int y = 0; y < camera.height_px; ++y) {
      for (int x = 0; x < camera.width_px; ++x) {
        const Eigen::Vector3d ray((x - camera.cx_px) / camera.fx_px,
                                  (y - camera.cy_px) / camera.fy_px, 1);
        if (depth_m(x, y) > 0) count += check(Eye() * (depth_m(x, y) * ray), colour(x, y));
      }
    }
    return count;
  }

  // A pixel is 6 cm wide at the walls.
  void ExpectReadingsOnTheWalls() const {
    const auto on_a_wall = [](const Eigen::Vector3d& point_m, const Rgb&) {
      EXPECT_LT(bare_room::ErrorM(point_m), 0.05);
      return true;
    };
    EXPECT_GE(ForEachReading(OpenRecording(Mcap(), {}), on_a_wall), 80 * 60);
    const Inspection found = *Inspect(Mcap(), {});
    EXPECT_EQ(found.points, 80 * 60);
    EXPECT_LT(bare_room::Walls().exteriorDistance(found.bounds.max()) +
                  bare_room::Walls().exteriorDistance(found.bounds.min()),
              0.003);
  }

  static void ExpectRegisteredColour(const Result<Recording>& recording) {
    const auto is_painted = [](const Eigen::Vector3d& point_m, const Rgb& colour) {
      for (size_t i = 0; i < 3 && colour != Rgb{}; ++i)
        EXPECT_NEAR(colour[i], PaintAt(point_m)[i], 2);
      return colour != Rgb{};
    };
    ASSERT_OK(recording);
    // The colour camera sees 56 x 32 of the depth's pixels.
    EXPECT_NEAR(ForEachReading(recording, is_painted), 56 * 32, 200);
  }
};

TEST_F(BagCamerasTest, RemovesARationalLens) {
  // With k4 alone, a ray of slope r lands at r / (1 + k4 r^2).
  AddDepth(
      [](int x, int y) -> Eigen::Vector3d {
        const Eigen::Vector2d bent = bare_room::PinholeRay(x, y).head<2>();
        return (2 / (1 + std::sqrt(1 - 4 * 0.2 * bent.squaredNorm())) * bent).homogeneous();
      },
      kDepthCamera, {"rational_polynomial", {0, 0, 0, 0, 0, 0.2, 0, 0}});
  ExpectReadingsOnTheWalls();
}

TEST_F(BagCamerasTest, RemovesAnEquidistantLens) {
  AddDepth(
      [](int x, int y) -> Eigen::Vector3d {
        const Eigen::Vector2d bent = bare_room::PinholeRay(x, y).head<2>();
        return (std::tan(bent.norm()) * bent.normalized()).homogeneous();
      },
      kDepthCamera, {"equidistant", {0, 0, 0, 0}});
  ExpectReadingsOnTheWalls();
}

TEST_F(BagCamerasTest, FollowsTheRegionOfInterestAndTheBinning) {
  // The region is 160 x 120 at (150, 20) of 320 x 240, and two pixels make one.
  AddDepth(
      [](int x, int y) -> Eigen::Vector3d {
        return {(150 + 2 * x + 0.5 - 159.5) / 200, (20 + 2 * y + 0.5 - 119.5) / 200, 1};
      },
      {320, 240, 200, 200, 159.5, 119.5}, {.binning_and_region = {2, 2, 150, 20, 120, 160}});
  ExpectReadingsOnTheWalls();
}

TEST_F(BagCamerasTest, RegistersColourThroughTfOrSaysThatItIsLeftOut) {
  const Eigen::Isometry3d T_depth_colour =
      Shift(0.2, 0.05, 0) * Eigen::AngleAxisd(0.05, Eigen::Vector3d::UnitY());
  AddDepth(bare_room::PinholeRay, kDepthCamera);
  messages_.push_back(
      On("/cam/color/image_raw", "rgb", 0).Picture("rgb8", ColourFrom(Eye() * T_depth_colour)));
  messages_.push_back(On("/cam/color/camera_info", "rgb", 0).Info({160, 90, 170, 170, 79.5, 44.5}));
  const Inspection unlinked =
      *Inspect(Mcap(), {.topics = {"/cam/depth/image_raw", "/cam/color/image_raw"}});
  EXPECT_FALSE(unlinked.colour);
  EXPECT_THAT(unlinked.warnings, Contains(HasSubstr("is left out: tf does not link")));

  messages_.push_back(On("/tf_static", "eye", 0).Transform("rgb", T_depth_colour));
  ExpectRegisteredColour(OpenRecording(Mcap(), {}));
}

TEST_F(BagCamerasTest, ReadsABagOfTheRealsenseSdk) {
  wire_ = Wire::kRos1;
  const std::string depth = "/device_0/sensor_0/Depth_0/", colour = "/device_0/sensor_1/Color_0/";
  Image<uint16_t> quarters = bare_room::Depth(Eye(), 80, 60, bare_room::PinholeRay);
  for (uint16_t& value : quarters.pixels) value *= 4;
  messages_ = {
      On("/device_0/sensor_0/option/Depth Units/value", "", 0).Number(0.00025f),
      On(depth + "info/camera_info", "", 0).Info(kDepthCamera, 0, {"Brown Conrady"}),
      On(colour + "info/camera_info", "", 0).Info({160, 90, 170, 170, 79.5, 44.5}),
      On(depth + "tf/0", "", 0).BareTransform(Shift(0, 0, 0)),
      On(colour + "tf/0", "", 0).BareTransform(Shift(0.2, 0, 0)),
      On(depth + "image/data", "0", 0).Picture("mono16", Raw(quarters)),
      On(colour + "image/data", "0", 0).Picture("rgb8", ColourFrom(Eye() * Shift(-0.2, 0, 0)))};
  ExpectRegisteredColour(OpenRecording(folder_.Write("a.bag", Ros1BagBytes(messages_, "lz4")),
                                       {.fixed_sensor = true}));
}

TEST_F(BagCamerasTest, ConfidenceAndInfraredAreNotDepth) {
  AddDepth(bare_room::PinholeRay, kDepthCamera);
  for (const char* topic :
       {"/cam/confidence/map", "/cam/depth/confidence", "/cam/ir/image_raw", "/cam/a/image"})
    messages_.push_back(On(topic, "eye", 0).Picture("mono16", Raw(Image<uint16_t>(80, 60, 99))));
  EXPECT_EQ(Inspect(Mcap(), {})->sensors.at(0).name, "/cam/depth/image_raw");
}

// (200, 100, 50) is Y 123, U 91, V 175.
TEST(RawPixelsTest, EveryEncodingGivesTheSameColour) {
  const std::pair<const char*, std::vector<uint8_t>> images[] = {
      {"yuv422", {91, 123, 175, 123, 91, 123, 175, 123}},
      {"yuv422_yuy2", {123, 91, 123, 175, 123, 91, 123, 175}},
      {"nv12", {123, 123, 123, 123, 91, 175}},
      {"nv21", {123, 123, 123, 123, 175, 91}},
      {"bayer_rggb8", {200, 100, 100, 50}},
      {"bayer_bggr8", {50, 100, 100, 200}},
      {"bayer_gbrg8", {100, 50, 200, 100}},
      {"bayer_grbg16", {0, 100, 0, 200, 0, 50, 0, 100}}};
  for (const auto& [encoding, values] : images) {
    const std::string bytes(values.begin(), values.end());
    const Result<EncodedImage> image =
        ConvertPixels({encoding, 2, 2, bytes.size() == 8 ? 4U : 2U, false, bytes});
    ASSERT_OK(image) << encoding;
    for (size_t i = 0; i < 12; ++i)
      EXPECT_NEAR(static_cast<uint8_t>(image->bytes.at(i)), (Rgb{200, 100, 50}[i % 3]), 1)
          << encoding;
  }
}

}  // namespace
}  // namespace revisit::formats
