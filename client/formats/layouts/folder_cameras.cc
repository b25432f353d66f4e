#include "client/formats/layouts/folder_cameras.h"

#include <fmt/format.h>

#include "client/formats/cameras/intrinsics.h"

namespace revisit::formats {
namespace {

template <typename Parser>
Result<Lens> ReadLens(const std::filesystem::path& file, Parser parse, const EncodedImage& image) {
  return ParseFile(file, [&](std::string bytes) -> Result<Lens> {
    REVISIT_ASSIGN(const Calibration calibration, parse(std::move(bytes)));
    return FitToImage(calibration, image.width_px, image.height_px);
  });
}

}  // namespace

Result<Lens> FindDepthLens(const Folder& folder, const EncodedImage& depth,
                           const PinholeCamera& usual, const ReadOptions& options,
                           Recording& notes) {
  if (options.camera) {
    Result<Lens> lens = FitToImage(*options.camera, depth.width_px, depth.height_px);
    REVISIT_TRY(lens.status().Within("--intrinsics"));
    return lens;
  }
  if (const auto file =
          folder.Find({"intrinsic.json", "intrinsics.json", "camera_intrinsic.json",
                       "camera-intrinsics.txt", "intrinsics.txt", "intrinsic.txt",
                       "intrinsic/intrinsic_depth.txt", "intrinsic_depth.txt", "_info.txt",
                       "camera_info.yaml", "camera.yaml", "intrinsics.yaml"})) {
    return ReadLens(*file, ParseIntrinsics, depth);
  }
  const std::string missing =
      "there are no intrinsics. Put intrinsic.json (Open3D), camera_info.yaml (ROS) or "
      "camera-intrinsics.txt (a 3x3 matrix) in the folder, or give --intrinsics";
  if (depth.width_px != usual.width_px || depth.height_px != usual.height_px) {
    return InvalidArgument(folder.path().string() + ": " + missing);
  }
  notes.warnings.push_back(
      fmt::format("{}. Until then they are taken to be this layout's usual ones, with a focal "
                  "length of {} pixels",
                  missing, usual.fx_px));
  return Lens{usual};
}

Status AddColourLens(const Folder& folder, const EncodedImage& colour, CameraRig& rig) {
  const auto file =
      folder.Find({"intrinsic/intrinsic_color.txt", "intrinsic_color.txt", "_info.txt"});
  const Result<Lens> lens =
      file ? ReadLens(*file, ParseColourIntrinsics, colour) : NotFound("it has no intrinsics");
  if (lens.ok()) {
    if (!IsSameView(rig.first, *lens, rig.T_colour_depth)) rig.second = *lens;
    return {};
  }
  // Colour of another size is scaled. Colour of other proportions cannot be the same view.
  const PinholeCamera& depth = rig.first.camera;
  const double stretch =
      1.0 * colour.width_px * depth.height_px / colour.height_px / depth.width_px;
  if (std::abs(stretch - 1) < 0.02) return {};
  return InvalidArgument(fmt::format(
      "it is {}x{} and depth is {}x{}, so they are not one view, and {}. Register the "
      "two, to compare colour",
      colour.width_px, colour.height_px, depth.width_px, depth.height_px, lens.status().message()));
}

}  // namespace revisit::formats
