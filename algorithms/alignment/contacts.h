#pragma once

#include <vector>

#include "algorithms/alignment/registration/pose_chain.h"
#include "algorithms/alignment/sampled_session.h"
#include "algorithms/alignment/structure.h"
#include "algorithms/layers/views/noise_model.h"

// Tells a wrong pose from a change, by what a motion of the session brings onto the site.
namespace revisit {

// Where one of a session's probes is under some poses, and what it lies on there.
struct Contact {
  Eigen::Vector3d point_m;                           // In the site's frame.
  Eigen::Vector3f normal = Eigen::Vector3f::Zero();  // Of the site. Zero if it touches nothing.
  bool on_structure = false;
  float within_m = 0;  // How near the site it must be to touch.

  bool touches() const { return !normal.isZero(0); }
};

// One for each probe, so those of one session under different poses correspond.
using Contacts = std::vector<Contact>;

// `site` is about the origin of `poses`.
Contacts FindContacts(const SampledSession& sampled, const LocalPoses& poses,
                      const PartedSurface& site, const NoiseModel& noise);

// What lies on the site only after a motion.
struct Gain {
  bool structure = false;      // A good part of it is structure.
  bool many_objects = false;   // The rest is spread wider than one object could be.
  double structure_share = 0;  // Of all that touches structure in the end.
};

Gain GainOf(const SampledSession& sampled, const Contacts& before, const Contacts& after);

// The directions that are held neither by structure nor, if they count, by the objects that stayed
// in place under a motion.
struct FreeDirections {
  TwistMatrix projector;  // As PoseChain::Lock() takes it.
  double slide_m = 0;     // How far the motion went along them.
};

FreeDirections FreeDirectionsOf(const Contacts& before, const Contacts& after, bool objects_count,
                                double lever_m);

}  // namespace revisit
