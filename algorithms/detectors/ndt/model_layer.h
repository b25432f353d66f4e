#pragma once

#include "algorithms/detectors/ndt/model.h"

namespace revisit::ndt {

// The visit's model, about its first scan's position. It is built on first use and kept as the
// layer "ndt".
Result<Model> LoadModel(Visit& visit, const Options& options, Progress& progress);

}  // namespace revisit::ndt
