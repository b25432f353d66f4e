#pragma once

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// How an object stands to the other session's surface. A sweep that is bent by motion, a warped
// scan and a depth bias all displace a surface by a small share of its range, and do so smoothly.
struct Standoff {
  float distance_m = 0;  // Of its outermost tenth. No more than `reach_m` is looked for.
  // Of that part, the share beside which its own session's surface goes on at the same distance.
  // Round a real thing, the surface drops back to where it was.
  float blending = 0;
};

Standoff StandoffOf(const Side& own, const Side& other, const Evidence& evidence,
                    const Object& object, float reach_m);

}  // namespace revisit::sightline
