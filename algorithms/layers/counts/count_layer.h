#pragma once

#include <array>
#include <vector>

#include "algorithms/layers/counts/counts.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/layers/volume/lattice.h"
#include "algorithms/pipeline/progress.h"

// The counts of an aligned session. They are traced on first use and kept as the layer "posterior".
namespace revisit::posterior {

// A voxel in which rays ended.
struct Ending {
  std::array<int32_t, 3> voxel;
  std::array<float, 3> offset_m;  // Of their mean, from the voxel's centre.
  uint32_t hits;
};

Result<std::vector<Ending>> LoadEndings(Session& session, const Lattice& lattice,
                                        Progress& progress);
Result<CountGrid> LoadCounts(Session& session, const Lattice& lattice, Progress& progress);

// Traces them anew, and does not keep them.
Result<CountGrid> CountSession(Session& session, const Lattice& lattice, Progress& progress);

// The counts of one scan alone, which are not kept. Safe to call from many threads.
Result<CountGrid> CountScan(const Session& session, const SessionViews& views, size_t scan,
                            const Lattice& lattice);

}  // namespace revisit::posterior
