#include "algorithms/alignment/agreement.h"

#include <algorithm>

#include "algorithms/alignment/scan_samples.h"
#include "algorithms/layers/views/votes.h"

namespace revisit {
namespace {

constexpr size_t kCheckedPatches = 3000;
constexpr float kMarginCells = 2.5f;
constexpr float kMarginSigmas = 3;
constexpr double kLeastSteepShare = 0.03;

struct Patch {
  Query query;
  bool steep;
  bool structure;
};

// An even sample of a side's patches.
struct Patches {
  std::vector<Patch> sample;
  double weight;  // The number of patches that each stands for.
};

// A patch is as exact as the nearest look at it was.
float SigmaAtM(const CheckedSurface& side, const Eigen::Vector3d& point_m) {
  constexpr size_t kMostPoses = 100;
  double nearest_m2 = INFINITY;
  for (const Session* const session : side.witnesses) {
    const std::vector<Eigen::Isometry3d>& poses = session->alignment->T_site_sensor;
    for (size_t i = 0; i < poses.size(); i += 1 + poses.size() / kMostPoses)
      nearest_m2 = std::min(nearest_m2, (poses[i].translation() - point_m).squaredNorm());
  }
  return side.noise.SigmaM(side.witnesses.empty() ? 0 : std::sqrt(nearest_m2));
}

Patches PatchesOf(const CheckedSurface& side, const Eigen::Vector3d& origin_m,
                  const Eigen::Vector3f& up) {
  const std::vector<LocalPlane>& planes = side.surface.map().planes();
  const size_t step = 1 + planes.size() / kCheckedPatches;
  Patches patches{.weight = static_cast<double>(step)};
  for (size_t i = 0; i < planes.size(); i += step) {
    const LocalPlane& plane = planes[i];
    if (plane.flatness == 0) continue;
    patches.sample.push_back(
        {{plane.point_m, SigmaAtM(side, origin_m + plane.point_m.cast<double>())},
         std::abs(plane.normal.dot(up)) < 0.7f,
         side.surface.IsStructure(plane)});
  }
  return patches;
}

// The share of the steep patches, or of all if hardly any are steep, that lie on the surface.
// Then how many patches that is of.
std::pair<double, double> ShareOn(const Patches& patches, const PlaneMap& surface, float cell_m) {
  const auto steep = std::ranges::count_if(patches.sample, &Patch::steep);
  const bool only_steep = 10 * steep > std::ssize(patches.sample);
  double asked = 0;
  double on_surface = 0;
  for (const Patch& patch : patches.sample) {
    if (only_steep && !patch.steep) continue;
    const LocalPlane* plane = surface.Near(patch.query.point_m);
    ++asked;
    on_surface += plane != nullptr && std::abs(plane->SignedDistanceM(patch.query.point_m)) <
                                          1.5f * cell_m + patch.query.sigma_m;
  }
  return {on_surface / std::max(1.0, asked), asked * patches.weight};
}

Result<std::vector<Votes>> AskSide(const CheckedSurface& side, const Eigen::Vector3d& origin_m,
                                   const Patches& patches, float cell_m, Progress& progress) {
  std::vector<Query> queries;
  for (const Patch& patch : patches.sample) queries.push_back(patch.query);
  std::vector<Votes> all(queries.size());
  for (Session* const witness : side.witnesses) {
    REVISIT_ASSIGN(const std::vector<Votes> votes,
                   CastVotes(*witness, origin_m, queries,
                             {kMarginCells * cell_m, kMarginSigmas, side.noise}, progress));
    for (size_t i = 0; i < all.size(); ++i)
      all[i] = {all[i].ended + votes[i].ended, all[i].passed + votes[i].passed};
  }
  return all;
}

}  // namespace

double Agreement::conflict() const {
  const PatchTally steep = walls + objects;
  return (steep.judged() > kLeastSteepShare * floors.judged() ? steep : steep + floors).conflict();
}

Result<Agreement> MeasureAgreement(const CheckedSurface& own, const CheckedSurface& site,
                                   const Eigen::Vector3d& origin_m, Progress& progress) {
  const float cell_m = site.surface.map().voxel_m() / kPatchCells;
  const Eigen::Vector3f up = own.witnesses.front()->alignment->up.cast<float>();
  const Patches own_patches = PatchesOf(own, origin_m, up);
  const Patches site_patches = PatchesOf(site, origin_m, up);
  const auto [own_on_site, own_size] = ShareOn(own_patches, site.surface.map(), cell_m);
  const auto [site_on_own, site_size] = ShareOn(site_patches, own.surface.map(), cell_m);
  Agreement agreement{.overlap = own_size < site_size ? own_on_site : site_on_own};

  const auto judge = [&](const Patches& patches, const CheckedSurface& owner,
                         const CheckedSurface& other) -> Status {
    if (other.witnesses.empty()) return {};
    REVISIT_ASSIGN(const auto theirs, AskSide(other, origin_m, patches, cell_m, progress));
    REVISIT_ASSIGN(const auto ours, AskSide(owner, origin_m, patches, cell_m, progress));
    for (size_t i = 0; i < theirs.size(); ++i) {
      const Patch& patch = patches.sample[i];
      if (!theirs[i].judged() || ours[i].passed > ours[i].ended) continue;
      if (!patch.steep && !patch.structure) continue;
      PatchTally& tally = !patch.structure ? agreement.objects
                          : patch.steep    ? agreement.walls
                                           : agreement.floors;
      (theirs[i].empty_space() ? tally.contradicted : tally.agreeing) += patches.weight;
    }
    return {};
  };
  REVISIT_TRY(judge(site_patches, site, own));
  REVISIT_TRY(judge(own_patches, own, site));
  return agreement;
}

}  // namespace revisit
