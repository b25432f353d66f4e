#pragma once

#include "algorithms/stereo/rectifier.h"

// The view in which depth is kept: an ideal camera in the sensor's own frame, which rectifying
// turned the rig away from. It has half the rig's resolution, since matching blurs finer detail.
namespace revisit::stereo {

IdealCamera ViewOf(const Rig& rig);

// Disparities stay in the rig's pixels, but stand for depth along the view's axis.
Image<float> DisparityInView(const Image<float>& disparity_px, const Rig& rig);

// The left image, which `camera` took, or no pixels if it is grey.
Result<Image<Rgb>> ColourInView(const EncodedImage& left, const PinholeCamera& camera,
                                const Rig& rig);

}  // namespace revisit::stereo
