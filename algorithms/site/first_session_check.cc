#include "algorithms/site/first_session_check.h"

#include <map>

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/model/text.h"
#include "algorithms/site/history/neighbours.h"

namespace revisit {
namespace {

constexpr size_t kMostPlacedOfYoungSite = 8;
constexpr size_t kMostPartners = 3;
constexpr double kGoodAgreement = 0.85;

// How well two sessions agree when one is aligned to the other alone. Nothing of that is stored.
Result<double> AgreementAlone(const SealedSession& first, const SealedSession& second,
                              SiteAccess& site, Progress& progress) {
  std::array<Session, 2> sessions;
  std::vector<Session*> placed;
  history::SessionSeries pair(progress);
  for (const SealedSession* listed : {&first, &second}) {
    Session& session = sessions[placed.size()];
    REVISIT_ASSIGN(session, site.Open(listed->name));
    session.layers = std::make_shared<MemoryLayerStore>();
    session.alignment.reset();
    const Status aligned = AlignToSite(session, placed, progress);
    REVISIT_TRY(progress.Check());
    if (!aligned.ok()) return 0.0;
    REVISIT_TRY(pair.Add({&session, listed->uid, listed->robot, listed->time_ns}));
    placed.push_back(&session);
  }
  REVISIT_ASSIGN(const Indices peers, history::ChoosePeers(pair, 1));
  REVISIT_ASSIGN(const auto trust_levels, history::WeighSessions(pair));
  return peers.empty() ? 0 : trust_levels.front().agreement;
}

// Whether most of a session's path, as it gave it, lies in space that the first session saw.
Result<bool> ClaimsSameGround(const SealedSession& listed, const history::SeenSpace& of_first,
                              SiteAccess& site) {
  REVISIT_ASSIGN(const Session session, site.Open(listed.name));
  const std::vector<Eigen::Vector3d> path_m = GivenPath(session);
  const auto is_seen = [&](const Eigen::Vector3d& at_m) {
    return of_first.At(at_m) != history::Space::kUnseen;
  };
  return 2 * std::ranges::count_if(path_m, is_seen) > std::ssize(path_m);
}

Status RejectFirstRobot(std::span<const SealedSession> sealed, const std::string& robot,
                        const Status& why, SiteAccess& site, Progress& progress) {
  REVISIT_ASSIGN(const SiteAccess::Lease lease, site.ReserveAligning(progress));
  REVISIT_TRY(site.ForgetAlignments());
  for (const SealedSession& listed : sealed) {
    if (listed.robot == robot) REVISIT_TRY(site.MarkUnplaceable(listed.name, why));
  }
  return {};
}

}  // namespace

std::vector<Eigen::Vector3d> GivenPath(const Session& session) {
  const Eigen::Isometry3d T_site_session =
      session.initial_T_site_session.value_or(Eigen::Isometry3d::Identity());
  std::vector<Eigen::Vector3d> path_m;
  for (const ScanHeader& header : session.scans->headers()) {
    if (header.T_session_body)
      path_m.push_back(T_site_session * header.T_session_body->translation());
  }
  return path_m;
}

Result<bool> CheckFirstSession(std::span<const SealedSession> sealed,
                               history::SessionSeries& series, SiteAccess& site) {
  if (series.size() > kMostPlacedOfYoungSite ||
      std::ranges::any_of(sealed, &SealedSession::scans_dropped))
    return false;
  std::map<std::string, size_t> members;  // By uid.
  for (size_t index = 0; index < series.size(); ++index) members[series.member(index).uid] = index;
  const auto first_placed =
      std::ranges::find_if(sealed, [&](const auto& one) { return members.contains(one.uid); });
  if (first_placed == sealed.end()) return false;
  const SealedSession& first_session = *first_placed;
  const SealedSession& latest = sealed.back();
  const auto is_other_robots = [&](const SealedSession& one) {
    return !one.robot.empty() && one.robot != first_session.robot;
  };
  if (!is_other_robots(latest) ||
      2 * std::ranges::count_if(sealed, is_other_robots) <= std::ssize(sealed))
    return false;

  REVISIT_ASSIGN(const std::vector<history::Trust> trust_levels, history::WeighSessions(series));
  const auto agreement_of = [&](const SealedSession& one) {
    return members.contains(one.uid) ? trust_levels[members.at(one.uid)].agreement : 0;
  };
  const bool has_other_placed = std::ranges::any_of(
      sealed, [&](const auto& one) { return is_other_robots(one) && members.contains(one.uid); });
  const double of_first = has_other_placed ? agreement_of(first_session) : 0;
  if (of_first >= kGoodAgreement) return false;
  REVISIT_ASSIGN(const auto seen_space, series.SeenSpaceOf(members.at(first_session.uid)));

  size_t tried = 0;
  for (const SealedSession& other : sealed) {
    if (!is_other_robots(other) || other.robot == latest.robot) continue;
    REVISIT_ASSIGN(const bool other_there, ClaimsSameGround(other, *seen_space, site));
    REVISIT_ASSIGN(const bool latest_there, ClaimsSameGround(latest, *seen_space, site));
    if (!(other_there || latest_there) || ++tried > kMostPartners) continue;
    REVISIT_ASSIGN(const double alone, AgreementAlone(other, latest, site, series.progress()));
    const double as_placed = std::min(agreement_of(other), agreement_of(latest));
    if (alone < std::max({kGoodAgreement, of_first + 0.15, as_placed + 0.02})) continue;
    const Status why = FailedPrecondition(
        "it was the site's first, but " + QuotedName(other.robot) + " and " +
        QuotedName(latest.robot) +
        " agree with each other and not with it. Check its robot's calibration and poses");
    REVISIT_TRY(RejectFirstRobot(sealed, first_session.robot, why, site, series.progress()));
    return true;
  }
  return false;
}

}  // namespace revisit
