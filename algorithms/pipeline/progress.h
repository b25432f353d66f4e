#pragma once

#include <cstddef>
#include <string_view>

#include "algorithms/model/status.h"

namespace revisit {

// How long work tells where it is, and learns that it should stop. Work calls Check() at least
// ten times a second. Implementations are safe to call from many threads. This one does nothing.
class Progress {
 public:
  virtual ~Progress() = default;

  // Starts a stage. Names come from a small fixed set, since they label metrics.
  virtual void BeginStage(std::string_view /*name*/) {}

  // Says how much of the current stage is done, from 0 to 1.
  virtual void Advance(double /*fraction*/) {}

  // Fails once the work should stop. The work then returns that status.
  virtual Status Check() const { return {}; }

  // Fails if the work may not hold a grid of so many voxels. Work asks as a grid grows.
  virtual Status CheckVoxels(size_t /*count*/) const { return {}; }
};

}  // namespace revisit
