#pragma once

#include <vector>

#include "algorithms/detectors/planesdf/plane_volume.h"

namespace revisit::planesdf {

// A session's layer "planesdf": the list of its planes, and one record for each with its volume.
class PlaneLayer {
 public:
  // Builds the layer if the session has none for these options, whose lengths are resolved.
  static Result<PlaneLayer> Open(Session& session, const Options& options, Progress& progress);

  const std::vector<Plane>& planes() const { return planes_; }

  // Safe to call from many threads.
  Result<PlaneVolume> Read(size_t plane) const;

 private:
  std::shared_ptr<LayerStore> store_;
  LayerKey key_;
  std::vector<Plane> planes_;
};

}  // namespace revisit::planesdf
