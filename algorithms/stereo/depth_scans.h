#pragma once

#include <memory>

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"
#include "algorithms/stereo/odometry/odometry.h"

// Stereo sessions as all code that needs ranges reads them. A keyframe is a DepthFrame, any other
// pair is a StereoPair with no pixels, and the sensor is as DepthSensorOf() gives it.
namespace revisit::stereo {

// All of the session's scans. Builds what is missing. Detectors reach it through RangeScansOf().
Result<std::shared_ptr<const ScanSource>> ScansWithDepth(Session& session, Progress& progress);

// A session of one camera's keyframes alone, at the poses of its odometry. Its layers are in
// memory.
Result<Session> SessionOfKeyframes(Session& session, const Odometry& odometry, Progress& progress);

}  // namespace revisit::stereo
