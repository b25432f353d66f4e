#include "algorithms/alignment/trial_quality.h"

namespace revisit {
namespace {

constexpr double kLeastGivenOverlap = 0.04;
constexpr double kLeastFoundOverlap = 0.35;
constexpr double kLittleConflict = 0.12;
constexpr double kModestConflict = 0.2;

// Whether enough walls agree to hold the pose, however much changed between them.
bool WallsAgree(const Agreement& agreement) {
  return agreement.walls.conflict() <= kLittleConflict &&
         agreement.walls.agreeing >= 0.25 * (agreement.walls + agreement.objects).judged();
}

// Two different places do not have their floor or table at one height and tilt by chance.
bool StructureStood(const Trial& given) {
  const PatchTally structure = given.agreement.walls + given.agreement.floors;
  return given.gain.structure_share <= 0.1 && structure.conflict() <= kLittleConflict &&
         structure.agreeing > 0.3 * (structure + given.agreement.objects).judged();
}

}  // namespace

bool IsNewGround(const Trial& given) {
  return given.agreement.overlap < kLeastGivenOverlap &&
         given.agreement.conflict() <= kLittleConflict;
}

bool IsPlausible(const Trial& given) {
  const Agreement& agreement = given.agreement;
  if (StructureStood(given)) return true;
  if (agreement.overlap < kLeastGivenOverlap) return false;
  // Walls are sometimes moved, but a floor that does not fit tells of a wrong scale.
  const bool half_in_place =
      agreement.overlap >= 0.5 && agreement.floors.conflict() <= kLittleConflict;
  return WallsAgree(agreement) || agreement.conflict() <= (half_in_place ? 2 : 1) * kModestConflict;
}

bool IsLikely(const Trial& given) {
  const Agreement& agreement = given.agreement;
  return StructureStood(given) || (agreement.by_rays() && agreement.conflict() <= kModestConflict &&
                                   agreement.overlap >= kLeastFoundOverlap);
}

bool IsBeyondDoubt(const SampledSession& sampled, const Trial& given) {
  const Agreement& agreement = given.agreement;
  if (!agreement.by_rays()) return agreement.overlap > 0.8;
  return agreement.conflict() <= (sampled.odometry ? kLittleConflict : kCleanConflict);
}

bool IsConvincing(const Trial& found) {
  const Agreement& agreement = found.agreement;
  return (agreement.overlap >= kLeastFoundOverlap && agreement.conflict() <= kLittleConflict) ||
         (agreement.overlap >= 2 * kLeastFoundOverlap && WallsAgree(agreement));
}

bool IsClearlyBetter(const SampledSession& sampled, const Trial& found, const Trial& given) {
  const Agreement& theirs = found.agreement;
  const Agreement& ours = given.agreement;
  // A stereo camera sees so little of a place that a look-alike may be free of conflict.
  const double least_overlap = (sampled.odometry ? 1 : 0.8) * ours.overlap;
  const bool less_conflict =
      2 * theirs.conflict() < ours.conflict() && theirs.overlap > least_overlap;
  const bool more_overlap =
      theirs.conflict() <= ours.conflict() && theirs.overlap > 1.3 * ours.overlap + 0.05;
  const Gain gain = GainOf(sampled, given.contacts, found.contacts);
  return (less_conflict || more_overlap) && (gain.structure || gain.many_objects);
}

bool IsRival(const Trial& other, const Trial& best) {
  if (!best.agreement.by_rays())
    return 1 - other.agreement.overlap < 1.3 * (1 - best.agreement.overlap) + 0.04;
  return other.agreement.overlap > 0.8 * best.agreement.overlap &&
         other.agreement.conflict() < 1.5 * best.agreement.conflict() + 0.015;
}

double ScoreOf(const Trial& found) {
  return found.agreement.overlap / std::sqrt(found.agreement.conflict() + kCleanConflict);
}

}  // namespace revisit
