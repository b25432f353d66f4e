#pragma once

#include <functional>

#include "algorithms/pipeline/session.h"
#include "algorithms/simulation/town.h"

namespace revisit {

// A short flight with small images, which passes both changes if it lasts 18 s.
simulation::TownOptions SmallTown(double duration_s, uint64_t seed = 1);

// The flight as a session, with its sensor and each pair changed by `edit`.
Session SessionOfFlight(const simulation::Flight& flight,
                        const std::function<void(size_t index, Sensor&, Scan&)>& edit = nullptr);

std::vector<Eigen::Isometry3d> TruePoses(const simulation::Flight& flight);

}  // namespace revisit
