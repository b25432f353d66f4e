#pragma once

#include <string>

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

// The layer "stereo_depth": the filtered depth of one stereo camera's keyframes. It is in the left
// camera's own frame and has no distortion, so it passes for that of a depth camera.
namespace revisit::stereo {

// Builds the layer, and the odometry that it needs, for each stereo camera that lacks it.
Status EnsureDepthLayers(Session& session, Progress& progress);

// The stereo camera as its depth images need it: `camera` and the depth's units are
// theirs. Fails on a calibration that cannot be rectified.
Result<Sensor> DepthSensorOf(const Sensor& sensor);

LayerKey DepthKey(int sensor);
std::string DepthRecordName(size_t scan);

// Reads one keyframe of the layer. `depth_sensor` is from DepthSensorOf().
Result<DepthFrame> ReadDepthFrame(LayerStore& layers, int sensor, const Sensor& depth_sensor,
                                  size_t scan);

}  // namespace revisit::stereo
