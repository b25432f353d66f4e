#pragma once

namespace revisit::stereo {

// How the view has changed since the last keyframe.
struct ViewChange {
  double parallax_rad = 0;  // Of a typical point, with the camera's turn taken out.
  double turn_rad = 0;
  double elapsed_s = 0;

  // Time alone calls for one too: an IMU's errors grow with it, and the filter needs neighbours.
  bool CallsForKeyframe() const {
    return parallax_rad > 0.04 || turn_rad > 0.2 || elapsed_s > 0.49;
  }
};

}  // namespace revisit::stereo
