#include "algorithms/alignment/agreement.h"

#include <algorithm>

#include "algorithms/layers/views/votes.h"

namespace revisit {
namespace {

constexpr size_t kCheckedPatches = 1500;
constexpr float kMarginCells = 3;

struct Patches {
  std::vector<Query> sample;
  size_t count = 0;
};

Patches TellingPatches(const PlaneMap& surface, const Eigen::Vector3f& up) {
  std::vector<Query> all;
  std::vector<Query> steep;
  for (const LocalPlane& plane : surface.planes()) {
    if (plane.flatness == 0) continue;
    all.push_back({plane.point_m});
    if (std::abs(plane.normal.dot(up)) < 0.7f) steep.push_back({plane.point_m});
  }
  const std::vector<Query>& chosen = 10 * steep.size() > all.size() ? steep : all;
  Patches patches{.count = chosen.size()};
  for (size_t i = 0; i < chosen.size(); i += 1 + chosen.size() / kCheckedPatches)
    patches.sample.push_back(chosen[i]);
  return patches;
}

double ShareOn(const Patches& patches, const PlaneMap& surface, float within_m) {
  const auto on_surface = std::ranges::count_if(patches.sample, [&](const Query& patch) {
    const LocalPlane* plane = surface.Near(patch.point_m);
    return plane != nullptr && std::abs(plane->SignedDistanceM(patch.point_m)) < within_m;
  });
  return on_surface / std::max<double>(1, patches.sample.size());
}

}  // namespace

Result<Agreement> MeasureAgreement(const AgreementCheck& check, Progress& progress) {
  const Eigen::Vector3f up = check.own.alignment->up.cast<float>();
  const Patches own = TellingPatches(check.own_surface, up);
  const Patches site = TellingPatches(check.site_surface, up);

  double judged = 0;
  double passed = 0;
  const auto ask = [&](Session& witness, const Patches& patches) -> Status {
    REVISIT_ASSIGN(const std::vector<Votes> votes,
                   CastVotes(witness, check.origin_m, patches.sample, {kMarginCells * check.cell_m},
                             progress));
    judged += std::ranges::count_if(votes, &Votes::judged);
    passed += std::ranges::count_if(votes, &Votes::empty_space);
    return {};
  };
  REVISIT_TRY(ask(check.own, site));
  for (Session* const witness : check.site) REVISIT_TRY(ask(*witness, own));

  const float within_m = kMarginCells / 2 * check.cell_m;
  return Agreement{.overlap = own.count < site.count ? ShareOn(own, check.site_surface, within_m)
                                                     : ShareOn(site, check.own_surface, within_m),
                   .conflict = passed / std::max(1.0, judged)};
}

}  // namespace revisit
