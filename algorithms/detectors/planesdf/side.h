#pragma once

#include "algorithms/detectors/planesdf/change_mask.h"
#include "algorithms/detectors/planesdf/plane_layer.h"
#include "algorithms/detectors/planesdf/registration.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/layers/surface/surface.h"
#include "algorithms/layers/views/votes.h"

namespace revisit::planesdf {

// One of the two sessions, with its surface about the comparison's origin.
struct Side {
  Side(Session& of, bool with_rays, PlaneLayer its_layer, Surface its_surface);
  Side(const Side&) = delete;  // `slabs` points into `surface`.

  float SigmaM(uint32_t surfel) const {
    return surface.noise.SigmaM(surface.surfels[surfel].nearest_range_m);
  }

  // What this side's scans say about the places.
  Result<std::vector<Votes>> Ask(std::span<const Query> queries, float cell_m,
                                 Progress& progress) const;

  Session& session;
  bool has_rays;  // A survey has none.
  PlaneLayer layer;
  Surface surface;
  PointIndex index;
  SlabIndex slabs;
};

// A surfel of the source, over one of a pair's planes.
struct Claim {
  uint32_t surfel;
  uint32_t pair;
};

// The search for what the source has and the target lacks.
struct Direction {
  const Side& source;
  const Side& target;
  std::vector<PlanePair> pairs;
  const Options& options;

  const Plane& SourcePlane(size_t pair) const { return source.layer.planes()[pairs[pair].source]; }
  float CellM() const { return std::max(source.surface.cell_m, target.surface.cell_m); }
  bool FacesUp(size_t pair) const {
    return SourcePlane(pair).Normal().dot(source.session.alignment->up) > 0.5;
  }
  bool UsesRays() const { return options.use_rays && target.has_rays; }

  float LevelOfM(uint32_t surfel) const {
    return LevelM(options, source.surface.cell_m, source.SigmaM(surfel));
  }

  // Takes the source's surfels into the frame of the pair's source plane.
  Eigen::Isometry3f IntoPlane(size_t pair) const;

  Result<VolumePair> ReadVolumes(size_t pair) const;

  // Where the target would have the surfel, and whether it has surface there.
  Eigen::Vector3f InTargetM(const Claim& claim) const;
  bool IsShared(const Claim& claim) const;
  // Whether the target has no surface near it, even allowing for the noise of both.
  bool StandsClear(const Claim& claim) const;

  // Forgets each pair's drift unless it lays clearly more of the volume on the target's surface.
  // Planes that are bent, or that the two sessions saw different parts of, suggest false drift.
  void DropFalseDrift();

  // For each claim, whether the target's rays passed through it with room to spare, and the
  // source's own did not, as they do through a passer-by.
  Result<std::vector<bool>> SeenThrough(const std::vector<Claim>& claims, Progress& progress) const;
};

}  // namespace revisit::planesdf
