#include "client/formats/layouts/depth_recording.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/imaging/codec.h"
#include "client/formats/cameras/raw_pixels.h"
#include "client/formats/layouts/folder_cameras.h"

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
    REVISIT_ASSIGN(frame.depth, ParseFile(files.depth, ParseImageFile));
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

Status CheckColour(const Folder& folder, DepthLayout& layout, CameraRig& rig) {
  const auto has_colour = [](const DepthFrameFiles& frame) { return frame.colour.has_value(); };
  std::vector<DepthFrameFiles>& frames = layout.frames;
  const auto coloured = std::ranges::find_if(frames, has_colour);
  const auto plain = std::ranges::count_if(frames, std::not_fn(has_colour));
  if (plain > 0 && (coloured != frames.end() || layout.expects_colour)) {
    layout.notes.warnings.push_back(fmt::format(
        "{} of {} depth images have no colour image of the same time", plain, frames.size()));
  }
  if (coloured == frames.end()) return {};
  REVISIT_ASSIGN(const EncodedImage colour, ParseFile(*coloured->colour, IdentifyImage));
  if (const Status fitted = AddColourLens(folder, colour, rig); !fitted.ok()) {
    layout.notes.warnings.push_back("colour is left out: " + fitted.message());
    for (DepthFrameFiles& frame : frames) frame.colour.reset();
  } else if (rig.second) {
    layout.notes.assumptions.emplace_back(
        "colour is registered to depth by its own intrinsics, as seen from the same place");
  }
  return {};
}

}  // namespace

Result<Recording> OpenDepthFrames(DepthLayout layout, const Folder& folder,
                                  const ReadOptions& options) {
  const std::filesystem::path first = layout.frames.at(0).depth;
  REVISIT_ASSIGN(const EncodedImage depth, ParseFile(first, ParseImageFile));
  Sensor sensor{.name = "camera", .kind = SensorKind::kDepthCamera};
  CameraRig& rig = layout.notes.rigs[0];
  REVISIT_ASSIGN(rig.first,
                 FindDepthLens(folder, depth, layout.usual_camera, options, layout.notes));
  sensor.camera = rig.first.camera;
  REVISIT_TRY(CheckColour(folder, layout, rig));
  for (DepthFrameFiles& frame : layout.frames) {
    frame.header.T_session_body = options.SensorPose(*frame.header.T_session_body);
  }
  sensor.depth_units_per_m = options.depth_units_per_m.value_or(layout.depth_units_per_m);

  Recording recording = std::move(layout.notes);
  if (!options.depth_units_per_m) {
    recording.assumptions.push_back(fmt::format(
        "depth has {} units per metre; --depth-scale overrides that", sensor.depth_units_per_m));
  }

  REVISIT_TRY(CheckDepthScale(depth, sensor.depth_units_per_m, recording).Within(first.string()));
  recording.scans = std::make_shared<DepthFileSource>(std::move(sensor), std::move(layout.frames));
  return recording;
}

}  // namespace revisit::formats
