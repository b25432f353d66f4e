#pragma once

#include <functional>

#include "algorithms/simulation/props.h"
#include "tests/support/detection/run_detector.h"

// A hall from which one crate is taken, for tests that add one trouble to it.
namespace revisit::simulation {

inline const SpinningLidar kHallLidar = {.beams = 32, .columns = 512};
inline const Eigen::Vector3d kHallCrateM = {1, 4, 0};

Scene Hall();  // 20 x 12 m. Its walls look the same after a half turn, and its furniture does not.

// With the crate and without, along different straight paths.
std::array<SessionPlan, 2> HallSessions(int scans = 14);

// The plan's scans, each changed by `edit`, which is given its index.
MemoryScanSource Edited(const SessionPlan& plan, const std::function<void(size_t, Scan&)>& edit);

Result<ChangeSet> RunDetector(const std::array<SessionPlan, 2>& plans);

// The farthest that a scan of an aligned session is from its true place.
double WorstPlaceErrorM(const Session& session, const Path& truth);

// Empty if the one change is the removal of the crate. Otherwise it says what was found.
std::string UnlessOnlyTheCrateWent(const Result<ChangeSet>& found);

}  // namespace revisit::simulation
