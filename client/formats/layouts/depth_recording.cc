#include "client/formats/layouts/depth_recording.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/imaging/codec.h"
#include "client/formats/text/intrinsics.h"

namespace revisit::formats {
namespace {

class DepthFileSource : public ScanSource {
 public:
  DepthFileSource(Sensor sensor, std::vector<DepthFrameFiles> frames)
      : sensors_{std::move(sensor)}, frames_(std::move(frames)) {
    for (const DepthFrameFiles& frame : frames_) headers_.push_back(frame.header);
  }

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return headers_; }

  Result<ScanData> Read(size_t index) const override {
    const DepthFrameFiles& files = frames_.at(index);
    const PinholeCamera& camera = *sensors_[0].camera;
    DepthFrame frame;
    REVISIT_ASSIGN(frame.depth, ParseFile(files.depth, IdentifyImage));
    if (frame.depth.width_px != camera.width_px || frame.depth.height_px != camera.height_px) {
      return InvalidArgument(fmt::format("{}: it is {}x{}, and the first depth image is {}x{}",
                                         files.depth.string(), frame.depth.width_px,
                                         frame.depth.height_px, camera.width_px, camera.height_px));
    }
    if (files.colour) {
      REVISIT_ASSIGN(frame.colour, ParseFile(*files.colour, IdentifyImage));
    }
    return ScanData(std::move(frame));
  }

 private:
  std::vector<Sensor> sensors_;
  std::vector<DepthFrameFiles> frames_;
  std::vector<ScanHeader> headers_;
};

std::optional<std::filesystem::path> FindIntrinsics(const Folder& folder) {
  return folder.Find({"intrinsic.json", "intrinsics.json", "camera_intrinsic.json",
                      "camera-intrinsics.txt", "intrinsics.txt", "intrinsic.txt"});
}

Result<PinholeCamera> FindCamera(const Folder& folder, const EncodedImage& depth,
                                 const ReadOptions& options, DepthLayout& layout) {
  if (options.camera) {
    Result<PinholeCamera> camera = FitToImage(*options.camera, depth.width_px, depth.height_px);
    REVISIT_TRY(camera.status().Within("--intrinsics"));
    return camera;
  }
  if (const auto file = FindIntrinsics(folder)) {
    return ParseFile(*file, [&](std::string bytes) -> Result<PinholeCamera> {
      REVISIT_ASSIGN(const PinholeCamera camera, ParseIntrinsics(std::move(bytes)));
      return FitToImage(camera, depth.width_px, depth.height_px);
    });
  }
  const PinholeCamera& usual = layout.usual_camera;
  const std::string missing =
      "there are no intrinsics. Put intrinsic.json (Open3D) or camera-intrinsics.txt (a 3x3 "
      "matrix) in the folder, or give --intrinsics";
  if (depth.width_px != usual.width_px || depth.height_px != usual.height_px) {
    return InvalidArgument(folder.path().string() + ": " + missing);
  }
  layout.notes.warnings.push_back(fmt::format(
      "{}. Until then they are taken to be a Kinect's, with a focal length of {} pixels", missing,
      usual.fx_px));
  return usual;
}

// Depth cameras mostly work between these depths, so a median outside them hints at a wrong scale.
Status CheckDepthScale(const EncodedImage& image, double units_per_m, Recording& notes) {
  constexpr float kNearestM = 0.45F, kFarthestM = 5;
  REVISIT_ASSIGN(Image<float> depth, DecodeDepth(image, units_per_m));
  std::vector<float>& depths_m = depth.pixels;
  std::erase(depths_m, 0.0F);
  if (depths_m.empty()) return {};
  const auto median_m = depths_m.begin() + std::ssize(depths_m) / 2;
  std::ranges::nth_element(depths_m, median_m);
  if (*median_m < kNearestM || *median_m > kFarthestM) {
    notes.warnings.push_back(
        fmt::format("the first image's median depth is {:.3g} m. If that is wrong, give the depth "
                    "units per metre with --depth-scale (1000 for millimetres)",
                    *median_m));
  }
  return {};
}

// Colour of another size is scaled. Colour of other proportions cannot be the same view.
Status CheckColourShape(std::vector<DepthFrameFiles>& frames, const EncodedImage& depth,
                        Recording& notes) {
  const auto coloured =
      std::ranges::find_if(frames, [](auto& frame) { return frame.colour.has_value(); });
  if (coloured == frames.end()) return {};
  REVISIT_ASSIGN(const EncodedImage colour, ParseFile(*coloured->colour, IdentifyImage));
  const double stretch =
      1.0 * colour.width_px * depth.height_px / colour.height_px / depth.width_px;
  if (std::abs(stretch - 1) < 0.02) return {};
  notes.warnings.push_back(
      fmt::format("colour is left out: it is {}x{} and depth is {}x{}, so they are not one view. "
                  "Register the two, to compare colour",
                  colour.width_px, colour.height_px, depth.width_px, depth.height_px));
  for (DepthFrameFiles& frame : frames) frame.colour.reset();
  return {};
}

}  // namespace

Result<Recording> OpenDepthFrames(DepthLayout layout, const Folder& folder,
                                  const ReadOptions& options) {
  const std::filesystem::path first = layout.frames.at(0).depth;
  REVISIT_ASSIGN(const EncodedImage depth, ParseFile(first, IdentifyImage));
  Sensor sensor{.name = "camera", .kind = SensorKind::kDepthCamera};
  REVISIT_ASSIGN(sensor.camera, FindCamera(folder, depth, options, layout));
  for (DepthFrameFiles& frame : layout.frames) {
    frame.header.T_session_body = options.SensorPose(*frame.header.T_session_body);
  }
  sensor.depth_units_per_m = options.depth_units_per_m.value_or(layout.depth_units_per_m);

  Recording recording = std::move(layout.notes);
  if (!options.depth_units_per_m) {
    recording.assumptions.push_back(fmt::format(
        "depth has {} units per metre; --depth-scale overrides that", sensor.depth_units_per_m));
  }
  REVISIT_TRY(CheckColourShape(layout.frames, depth, recording));
  REVISIT_TRY(CheckDepthScale(depth, sensor.depth_units_per_m, recording).Within(first.string()));
  recording.scans = std::make_shared<DepthFileSource>(std::move(sensor), std::move(layout.frames));
  return recording;
}

}  // namespace revisit::formats
