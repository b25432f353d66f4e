#pragma once

#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

// A scan's readings at full resolution, less those that the sensor cannot have made.
namespace revisit {

// Depth in metres with the lens distortion removed, and 0 outside the sensor's range limits.
Result<Image<float>> DecodeSensorDepth(const Sensor& sensor, const DepthFrame& frame);

// Colour with the lens distortion removed, or an empty image. See DecodeColour() for the width.
Result<Image<Rgb>> DecodeSensorColour(const Sensor& sensor, const DepthFrame& frame,
                                      int min_width_px = 0);

// The image of a camera, likewise.
Result<Image<Rgb>> DecodeCameraImage(const PinholeCamera& camera, const EncodedImage& image,
                                     int min_width_px = 0);

// Removes the points that are not finite, at the origin, or outside the sensor's range limits.
void DropInvalidPoints(const Sensor& sensor, PointCloud& cloud);

}  // namespace revisit
