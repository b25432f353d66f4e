#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "client/formats/recording.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

struct DepthFrameFiles {
  ScanHeader header;
  std::filesystem::path depth;
  std::optional<std::filesystem::path> colour;
};

// What a layout of depth images has found, and what its data set takes for granted.
struct DepthLayout {
  Recording notes;  // All but the scans.
  std::vector<DepthFrameFiles> frames;
  bool expects_colour = false;  // Even if no frame has any.
  double depth_units_per_m = 0;
  PinholeCamera usual_camera;  // Assumed, with a warning, if the folder has no intrinsics.
};

// Finds the camera and checks the first frame against it.
Result<Recording> OpenDepthFrames(DepthLayout layout, const Folder& folder,
                                  const ReadOptions& options);

}  // namespace revisit::formats
