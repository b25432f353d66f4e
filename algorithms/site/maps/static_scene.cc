#include "algorithms/site/maps/static_scene.h"

#include <algorithm>

#include "algorithms/layers/tsdf/segmentation.h"
#include "algorithms/layers/tsdf/tsdf_layer.h"
#include "algorithms/site/objects/surface_model.h"

namespace revisit {
namespace {

using Boxes = std::vector<Eigen::AlignedBox3f>;

Eigen::AlignedBox3f BoxOfSegment(const tsdf::Mesh& mesh, const tsdf::Segment& segment) {
  Eigen::AlignedBox3f box_m;
  for (const uint32_t vertex : segment.vertices) box_m.extend(mesh.points_m[vertex]);
  return box_m;
}

// Inserts the objects of one session that are not in yet. With `only_in`, those that touch a box.
Status InsertObjects(StaticScene& scene, int session, const tsdf::Volume& volume,
                     const Boxes& only_in, Progress& progress) {
  progress.BeginStage("segment");
  const tsdf::Labels clusters = FindDynamicClusters(volume, scene.lasting, scene.options);
  if (clusters.blocks.size() == 0) return {};
  const tsdf::Mesh mesh = ExtractMesh(volume);
  REVISIT_TRY(progress.Check());
  std::vector<tsdf::Segment> found = SegmentObjects(mesh, scene.lasting, clusters, scene.options);
  std::erase_if(found, [&](const tsdf::Segment& segment) {
    const Eigen::AlignedBox3f box_m = BoxOfSegment(mesh, segment);
    const auto touches = [&](const Eigen::AlignedBox3f& other_m) {
      return other_m.intersects(box_m);
    };
    return scene.database.Holds(session, box_m) ||
           !(only_in.empty() || std::ranges::any_of(only_in, touches));
  });

  progress.BeginStage("match");
  const objects::Cloud samples = objects::SamplesOfMesh(mesh);
  for (const tsdf::Segment& segment : found) {
    REVISIT_TRY(scene.database.Insert(session, Select(samples, segment.vertices), progress));
  }
  return {};
}

// Updates the static reconstruction, and returns the boxes of the objects that this took out of it.
Boxes MergeVolume(StaticScene& scene, const tsdf::Volume& volume) {
  const tsdf::Labels clusters = FindDynamicClusters(volume, scene.lasting, scene.options);
  const tsdf::Mesh mesh = clusters.blocks.size() > 0 ? ExtractMesh(scene.lasting) : tsdf::Mesh();
  UpdateStatic(scene.lasting, volume, clusters, scene.options);
  Boxes gone;
  for (const tsdf::Segment& segment :
       SegmentObjects(mesh, scene.lasting, clusters, scene.options)) {
    gone.push_back(BoxOfSegment(mesh, segment));
  }
  return gone;
}

}  // namespace

Status StaticScene::MergeLast(std::span<Session* const> sessions, Progress& progress) {
  const int last = std::ssize(sessions) - 1;
  REVISIT_ASSIGN(const tsdf::Volume volume,
                 LoadVolume(*sessions[last], lattice, options, progress));
  progress.BeginStage("judge");
  const Boxes gone = MergeVolume(*this, volume);

  // Region growing must see enough of the floor round an object to know that it is not part of it.
  constexpr float kSurroundVoxels = 16;
  Boxes around;
  for (const Eigen::AlignedBox3f& box_m : gone) {
    const float margin_m = kSurroundVoxels * lattice.voxel_m + box_m.sizes().maxCoeff() / 2;
    around.emplace_back(box_m.min().array() - margin_m, box_m.max().array() + margin_m);
  }
  for (int earlier = 0; earlier < last && !gone.empty(); ++earlier) {
    REVISIT_ASSIGN(const tsdf::Volume part,
                   LoadVolume(*sessions[earlier], lattice, options, progress, around));
    REVISIT_TRY(InsertObjects(*this, earlier, part, gone, progress));
  }
  REVISIT_TRY(InsertObjects(*this, last, volume, {}, progress));
  return database.MergeEntries(progress);
}

}  // namespace revisit
