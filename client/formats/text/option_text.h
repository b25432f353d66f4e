#pragma once

#include <string>

#include "client/formats/read_options.h"

// The options that people type as text.
namespace revisit::formats {

// "optical", "X,Y,Z", "X,Y,Z,ROLL,PITCH,YAW" in degrees, or "X,Y,Z,QX,QY,QZ,QW". A last field
// "optical" turns the result from x forward to z forward.
Result<Eigen::Isometry3d> ParseMount(const std::string& text);

// "FX,FY,CX,CY", or the path of a file of intrinsics.
Result<Calibration> ReadIntrinsicsOption(const std::string& text);

}  // namespace revisit::formats
