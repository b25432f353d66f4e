#pragma once

#include <optional>

#include "algorithms/detectors/sightline/outline.h"
#include "algorithms/detectors/sightline/upright_fit.h"

namespace revisit::sightline {

// What an object looks like, wherever it stands.
struct Appearance {
  std::vector<Eigen::Vector3f> sample_m;  // A few hundred of its points.
  FitTarget target;
  Eigen::Vector3f middle_m;
  Outline outline;

  std::optional<float> support_m;  // The level of what it stands on, if the other session saw that.
  float sigma_m;                   // The noise of its points.
  std::optional<Eigen::Vector2f> chroma;
};

// Its outline is as rough as its surfels.
Appearance AppearanceOf(const Side& own, const Side& other, const Indices& surfels);

// The median chroma of the surfels, if the side has colour.
std::optional<Eigen::Vector2f> ChromaOfSurfels(const Side& side, const Indices& surfels);

// Two sightings of one object differ by less than this in chroma.
inline constexpr float kSameChroma = 0.045f;

}  // namespace revisit::sightline
