#include "algorithms/detectors/tsdf/tsdf.h"

#include <fmt/format.h>

#include "algorithms/layers/tsdf/segmentation.h"
#include "algorithms/layers/tsdf/tsdf_layer.h"
#include "algorithms/layers/volume/overlap.h"
#include "algorithms/pipeline/changed_points.h"

namespace revisit::tsdf {
namespace {

Overlap OverlapWith(const Mesh& mesh, const Volume& other, const TsdfOptions& options) {
  Overlap overlap;
  for (size_t vertex = 0; vertex < mesh.points_m.size(); ++vertex) {
    if (!IsMeasured(mesh.voxels[vertex])) continue;
    const Voxel there = other.Get(other.VoxelAt(mesh.points_m[vertex]));
    if (!there.observed()) {
      overlap.unjudged_m.push_back(mesh.points_m[vertex]);
    } else {
      ++(there.distance > options.StoredThreshold() && there.ended == 0 ? overlap.contradicted
                                                                        : overlap.shared);
    }
  }
  return overlap;
}

class TsdfDetector : public Detector {
 public:
  std::vector<Option> Declare() override { return options_.Declare(); }
  void UsePaperValues() override { options_ = TsdfOptions::OfPaper(); }

  Result<ChangeSet> Compare(Session& before, Session& after, Progress& progress) const override {
    REVISIT_ASSIGN(const Lattice lattice, ChooseLattice(std::array{&before, &after}, options_));
    REVISIT_ASSIGN(Volume earlier, LoadVolume(before, lattice, options_, progress));
    REVISIT_ASSIGN(const Volume later, LoadVolume(after, lattice, options_, progress));

    progress.BeginStage("mesh");
    const Mesh old_mesh = ExtractMesh(earlier);
    REVISIT_TRY(progress.Check());
    const Mesh new_mesh = ExtractMesh(later);
    ChangeSet result;
    REVISIT_TRY(DescribeOverlap(before, OverlapWith(old_mesh, later, options_), after,
                                OverlapWith(new_mesh, earlier, options_), lattice, result));

    progress.BeginStage("judge");
    const Labels clusters = FindDynamicClusters(earlier, later, options_);
    Volume lasting = std::move(earlier);
    UpdateStatic(lasting, later, clusters, options_);

    progress.BeginStage("segment");
    for (const ChangeKind kind : {ChangeKind::kRemoved, ChangeKind::kAdded}) {
      REVISIT_TRY(progress.Check());
      const Mesh& mesh = kind == ChangeKind::kRemoved ? old_mesh : new_mesh;
      for (const Segment& object : SegmentObjects(mesh, lasting, clusters, options_)) {
        Change& change = result.changes.emplace_back(ChangeFromPoints(
            kind, ToSiteFrame(Select(mesh.points_m, object.vertices), lattice.origin_m),
            object.confidence));
        change.details["voxel_m"] = fmt::to_string(lattice.voxel_m);
      }
    }
    return result;
  }

 private:
  TsdfOptions options_;
};

}  // namespace

std::unique_ptr<Detector> MakeDetector() { return std::make_unique<TsdfDetector>(); }

}  // namespace revisit::tsdf
