#pragma once

#include "algorithms/scoring/truth.h"
#include "algorithms/simulation/flight.h"

// The data set of Lin et al. (2022): a town of 240 x 240 m is surveyed, loses one building and
// gains another, and is then flown through with a stereo camera.
namespace revisit::simulation {

enum class TownVariant {
  kDaylight,
  kDark,    // A fifth of the light, with the same noise.
  kMirror,  // One mirror on a wall, and one on the ground where the building was.
};

struct TownOptions {
  uint64_t seed = 1;
  double height_m = 4;
  double duration_s = 170;  // One lap of 700 m. Both changes are in the first 20 s.
  TownVariant variant = TownVariant::kDaylight;
  StereoCamera camera;
};

struct Town {
  Scene surveyed;
  Flight flight;  // It takes off about a metre and three degrees from the origin and the x axis.
};

Town MakeTown(const TownOptions& options);

// The surveyed town within 50 m of the flight's box, as one cloud with points 0.4 m apart.
MemoryScanSource SurveyOf(const Town& town);

// The surface of the two buildings that the flight had in view and within its camera's reach.
scoring::Truth TruthOf(const Town& town);

}  // namespace revisit::simulation
