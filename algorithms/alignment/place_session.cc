#include "algorithms/alignment/place_session.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "algorithms/alignment/refining.h"
#include "algorithms/alignment/search/search_site.h"
#include "algorithms/alignment/trial_quality.h"

namespace revisit {
namespace {

Eigen::Isometry3d GivenFrameOf(const Session& session) {
  return session.initial_T_site_session.value_or(Eigen::Isometry3d::Identity());
}

std::string RemedyFor(const Session& session) {
  return fmt::format(
      "{} with --initial-pose, or say --shared-frame yes if its poses are in the site's frame",
      session.initial_T_site_session ? "give a closer place" : "give its rough place");
}

std::string DescribePlace(const SampledSession& sampled, const Trial& trial) {
  const Eigen::Isometry3d& given = sampled.T_session_sensor.front();
  const Eigen::Isometry3d& found = trial.alignment.T_site_sensor.front();
  const double turn_rad = Eigen::AngleAxisd(found.linear() * given.linear().transpose()).angle();
  return fmt::format("its first scan at ({:.2f}, {:.2f}, {:.2f}), turned by {:.0f} degrees",
                     found.translation().x(), found.translation().y(), found.translation().z(),
                     turn_rad * 180 / std::numbers::pi);
}

Trial Warned(Trial trial, const Session& session, std::string_view what) {
  trial.alignment.warnings.push_back(fmt::format("session '{}' {}", session.name, what));
  return trial;
}

Result<Trial> KeepFrame(const SampledSession& sampled, std::span<Session* const> placed,
                        Progress& progress) {
  progress.BeginStage("align");
  Refining session(sampled,
                   LocalPoses::Of(sampled.T_session_sensor, GivenFrameOf(sampled.session)));
  if (sampled.session.placement != Placement::kExact) REVISIT_TRY(session.Tighten(progress));
  return Trial{session.ToAlignment(placed.empty() ? UpOf(sampled, session.poses())
                                                  : placed.front()->alignment.value().up)};
}

Status FitsNowhere(const Session& session) {
  return FailedPrecondition(fmt::format(
      "it does not overlap the site's earlier sessions, or does not fit them, {}. Check that it is "
      "of this place, and check its poses, its depth scale and its sensor's calibration. If those "
      "are right, {}",
      session.initial_T_site_session ? "near its initial pose"
                                     : "in its own frame or anywhere else",
      session.initial_T_site_session
          ? "say --shared-frame yes to have its initial pose taken as it is"
          : RemedyFor(session)));
}

// For a session whose given place is in doubt.
Result<Trial> WeighOtherPlaces(const SampledSession& sampled, std::span<Session* const> placed,
                               const Trial& given, Progress& progress) {
  const Session& session = sampled.session;
  const bool plausible = IsPlausible(given);
  const bool vouched = session.placement != Placement::kUnknown;
  REVISIT_ASSIGN(
      const std::vector<Trial> found,
      SearchSite(sampled, placed,
                 {session.initial_T_site_session, IsLikely(given) ? &given : nullptr}, progress));
  // Near a place that the user named, a fit is believed as readily as a given one.
  const bool believed =
      !found.empty() &&
      (IsConvincing(found[0]) || (session.initial_T_site_session && IsPlausible(found[0]))) &&
      ((!plausible && !vouched) || IsClearlyBetter(sampled, found[0], given));
  if (believed) {
    const auto rival = std::find_if(found.begin() + 1, found.end(),
                                    [&](const Trial& other) { return IsRival(other, found[0]); });
    if (rival == found.end()) {
      return Warned(
          found[0], session,
          "came in a frame of its own, and was placed with " + DescribePlace(sampled, found[0]));
    }
    if (!vouched) {
      return FailedPrecondition(fmt::format(
          "it is in a frame of its own, and fits the site in more than one way: with {}, and with "
          "{}. To choose, {}",
          DescribePlace(sampled, found[0]), DescribePlace(sampled, *rival), RemedyFor(session)));
    }
  }
  if (plausible) return given;
  if (!vouched) return FitsNowhere(session);
  REVISIT_ASSIGN(Trial kept, KeepFrame(sampled, placed, progress));
  return Warned(std::move(kept), session,
                "hardly fits the site, but its poses were kept since they are said to be in the "
                "site's frame. If the place has not changed that much, check them and the sensor's "
                "calibration");
}

}  // namespace

Result<Trial> PlaceSession(const SampledSession& sampled, std::span<Session* const> placed,
                           Progress& progress) {
  const Session& session = sampled.session;
  if (placed.empty() || session.placement == Placement::kExact)
    return KeepFrame(sampled, placed, progress);

  REVISIT_ASSIGN(Trial given,
                 TryPlacement(sampled, GivenFrameOf(session), Start::kGiven, placed, progress));
  const bool stated = session.placement != Placement::kUnknown || session.initial_T_site_session;
  if (IsPlausible(given)) {
    if (stated || sampled.IsGeoreferenced() || IsBeyondDoubt(sampled, given)) return given;
  } else if (stated && IsNewGround(given)) {
    REVISIT_ASSIGN(Trial kept, KeepFrame(sampled, placed, progress));
    return Warned(std::move(kept), session,
                  "shares no surface with the site's earlier sessions, so its initial pose was "
                  "taken as it is");
  }
  return WeighOtherPlaces(sampled, placed, given, progress);
}

}  // namespace revisit
