#pragma once

#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"

// Small valid scans that show nothing, for tests that only move them about.
namespace revisit {

// A lidar, a depth camera and a stereo camera, in this order.
std::vector<Sensor> SampleSensors();

// Scans of the same seed are equal, and others differ.
Scan SampleCloud(int seed, int points = 10);
Scan SampleDepthFrame(int seed);
Scan SampleStereoPair(int seed);

}  // namespace revisit
