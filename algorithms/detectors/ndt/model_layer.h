#pragma once

#include "algorithms/detectors/ndt/model.h"

namespace revisit::ndt {

// The session's model, about its first scan's position. It is built on first use and kept as the
// layer "ndt".
Result<Model> LoadModel(Session& session, const Options& options, Progress& progress);

}  // namespace revisit::ndt
