#include "algorithms/site/maps/static_map.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/tsdf/tsdf_layer.h"
#include "algorithms/layers/volume/tile_records.h"
#include "algorithms/pipeline/changed_points.h"
#include "algorithms/site/maps/static_scene.h"
#include "algorithms/site/objects/surface_model.h"

namespace revisit {
namespace {

const LayerKey kStaticMapKey = {.method = "static_map", .version = 1};

// Beside the tiles and the objects, the layer has this record: a line of options, and then the uid
// of each merged session on a line.
constexpr char kLedgerRecord[] = "ledger";

std::string Ledger(const SiteMap& map, std::span<const DatedSession> merged) {
  std::string ledger = fmt::to_string(map.voxel_m);
  for (const auto& [name, value] : map.options) ledger += fmt::format(" {}={}", name, value);
  for (const DatedSession& session : merged) ledger += '\n' + session.uid;
  return ledger + '\n';
}

// Loads the stored scene if it leads to `ledger`. Returns how many sessions it holds.
Result<size_t> ResumeScene(LayerStore& layers, const std::string& ledger, StaticScene& scene,
                           Progress& progress) {
  REVISIT_ASSIGN(const auto names, layers.Find(kStaticMapKey));
  if (!names) return size_t{0};
  REVISIT_ASSIGN(const std::string stored, layers.Read(kStaticMapKey, kLedgerRecord));
  if (stored.empty() || !ledger.starts_with(stored)) return size_t{0};
  progress.BeginStage("load");
  REVISIT_ASSIGN(scene.lasting, ReadTiles<tsdf::Voxel>(layers, kStaticMapKey, *names, scene.lattice,
                                                       {}, progress));
  REVISIT_TRY(scene.database.Load(layers, kStaticMapKey));
  return static_cast<size_t>(std::ranges::count(stored, '\n') - 1);
}

Status KeepScene(LayerStore& layers, const std::string& ledger, const StaticScene& scene,
                 Progress& progress) {
  progress.BeginStage("compress");
  REVISIT_ASSIGN(LayerRecords records, EncodeTiles(scene.lasting, scene.lattice, progress));
  scene.database.Save(records);
  records[kLedgerRecord] = ledger;
  return layers.Write(kStaticMapKey, records);
}

Geometry GeometryOf(tsdf::Mesh mesh, const Eigen::Vector3d& origin_m) {
  constexpr Rgb kUnpainted = {160, 160, 160};
  Geometry geometry{.points_m = ToSiteFrame(mesh.points_m, origin_m),
                    .triangles = std::move(mesh.faces)};
  std::vector<float>& confidence = geometry.values["confidence"];
  for (const tsdf::Voxel& voxel : mesh.voxels) {
    geometry.colours.push_back(voxel.coloured() ? voxel.colour : kUnpainted);
    confidence.push_back(voxel.weight);
  }
  if (std::ranges::none_of(mesh.voxels, &tsdf::Voxel::coloured)) geometry.colours.clear();
  return geometry;
}

// Without the fringe that each sighting leaves along the object's outline.
Eigen::Vector3d SizeOf(const objects::Cloud& cloud) {
  constexpr double kFringeShare = 0.01;
  return Eigen::Vector3d::NullaryExpr([&](Eigen::Index axis) {
    std::vector<double> along_m;
    for (const objects::Sample& sample : cloud) along_m.push_back(sample.point_m[axis]);
    return Quantile(along_m, 1 - kFringeShare) - Quantile(along_m, kFringeShare);
  });
}

SiteObject ObjectOf(const objects::Entry& entry, std::span<const DatedSession> sessions,
                    const Lattice& lattice) {
  const objects::Cloud& cloud = entry.model->cloud;
  SiteObject object{.id = entry.id,
                    .size_m = SizeOf(cloud),
                    .model = GeometryOf(ReconstructSurface(cloud, lattice.voxel_m), {0, 0, 0})};
  for (const objects::Instance& instance : entry.instances) {
    const DatedSession& session = sessions[instance.session];
    object.sightings.push_back(
        {.session = session.session->name,
         .time_ns = session.time_ns,
         .center_m = lattice.origin_m + instance.box_m.center().cast<double>(),
         .size_m = instance.box_m.sizes().cast<double>(),
         .T_site_object =
             Eigen::Translation3d(lattice.origin_m) * instance.T_map_object.cast<double>()});
  }
  return object;
}

}  // namespace

Status FillStaticMap(std::span<const DatedSession> sessions, const tsdf::TsdfOptions& options,
                     LayerStore& site_layers, SiteMap& map, Progress& progress) {
  const std::vector<Session*> all = SessionsOf(sessions);
  REVISIT_ASSIGN(const Lattice lattice, ChooseLattice(all, options));
  map.voxel_m = lattice.voxel_m;
  StaticScene scene(lattice, all.front()->alignment.value().up, options);
  const std::string ledger = Ledger(map, sessions);
  REVISIT_ASSIGN(const size_t merged, ResumeScene(site_layers, ledger, scene, progress));
  for (size_t count = merged + 1; count <= all.size(); ++count) {
    REVISIT_TRY(scene.MergeLast(std::span(all).first(count), progress));
  }
  if (merged < all.size()) REVISIT_TRY(KeepScene(site_layers, ledger, scene, progress));

  progress.BeginStage("mesh");
  map.geometry = GeometryOf(ExtractMesh(scene.lasting), lattice.origin_m);
  for (const objects::Entry& entry : scene.database.entries()) {
    REVISIT_TRY(progress.Check());
    map.objects.push_back(ObjectOf(entry, sessions, lattice));
  }
  return {};
}

}  // namespace revisit
