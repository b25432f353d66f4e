#include "algorithms/site/challenge.h"

#include <map>

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/model/text.h"
#include "algorithms/site/history/neighbours.h"

namespace revisit {
namespace {

constexpr size_t kMostPlacedOfYoungSite = 8;
constexpr size_t kMostSeconders = 3;
constexpr double kGoodAgreement = 0.85;

// How well two sessions agree when one is aligned to the other alone. Nothing of that is stored.
Result<double> AgreementAlone(const SealedSession& first, const SealedSession& second,
                              SiteAccess& site, Progress& progress) {
  std::array<Session, 2> sessions;
  std::vector<Session*> placed;
  history::Archive pair(progress);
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
  REVISIT_ASSIGN(const auto standings, history::WeighSessions(pair));
  return peers.empty() ? 0 : standings.front().agreement;
}

// Whether most of a session's path, as it gave it, lies in space that the founder saw.
Result<bool> ClaimsSameGround(const SealedSession& listed, const history::Imprint& of_founder,
                              SiteAccess& site) {
  REVISIT_ASSIGN(const Session session, site.Open(listed.name));
  const std::vector<Eigen::Vector3d> path_m = GivenPath(session);
  const auto is_seen = [&](const Eigen::Vector3d& at_m) {
    return of_founder.At(at_m) != history::Space::kUnseen;
  };
  return 2 * std::ranges::count_if(path_m, is_seen) > std::ssize(path_m);
}

Status Overrule(std::span<const SealedSession> sealed, const std::string& robot, const Status& why,
                SiteAccess& site, Progress& progress) {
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

Result<bool> ChallengeFounder(std::span<const SealedSession> sealed, history::Archive& archive,
                              SiteAccess& site) {
  if (archive.size() > kMostPlacedOfYoungSite ||
      std::ranges::any_of(sealed, &SealedSession::scans_dropped))
    return false;
  std::map<std::string, size_t> members;  // By uid.
  for (size_t index = 0; index < archive.size(); ++index)
    members[archive.member(index).uid] = index;
  const auto first_placed =
      std::ranges::find_if(sealed, [&](const auto& one) { return members.contains(one.uid); });
  if (first_placed == sealed.end()) return false;
  const SealedSession& founder = *first_placed;
  const SealedSession& latest = sealed.back();
  const auto is_rival = [&](const SealedSession& one) {
    return !one.robot.empty() && one.robot != founder.robot;
  };
  if (!is_rival(latest) || 2 * std::ranges::count_if(sealed, is_rival) <= std::ssize(sealed))
    return false;

  REVISIT_ASSIGN(const std::vector<history::Standing> standings, history::WeighSessions(archive));
  const auto agreement_of = [&](const SealedSession& one) {
    return members.contains(one.uid) ? standings[members.at(one.uid)].agreement : 0;
  };
  const bool has_rival_placed = std::ranges::any_of(
      sealed, [&](const auto& one) { return is_rival(one) && members.contains(one.uid); });
  const double of_founder = has_rival_placed ? agreement_of(founder) : 0;
  if (of_founder >= kGoodAgreement) return false;
  REVISIT_ASSIGN(const auto imprint, archive.ImprintOf(members.at(founder.uid)));

  size_t tried = 0;
  for (const SealedSession& other : sealed) {
    if (!is_rival(other) || other.robot == latest.robot) continue;
    REVISIT_ASSIGN(const bool other_there, ClaimsSameGround(other, *imprint, site));
    REVISIT_ASSIGN(const bool latest_there, ClaimsSameGround(latest, *imprint, site));
    if (!(other_there || latest_there) || ++tried > kMostSeconders) continue;
    REVISIT_ASSIGN(const double alone, AgreementAlone(other, latest, site, archive.progress()));
    const double as_placed = std::min(agreement_of(other), agreement_of(latest));
    if (alone < std::max({kGoodAgreement, of_founder + 0.15, as_placed + 0.02})) continue;
    const Status why = FailedPrecondition(
        "it was the site's first, but " + QuotedName(other.robot) + " and " +
        QuotedName(latest.robot) +
        " agree with each other and not with it. Check its robot's calibration and poses");
    REVISIT_TRY(Overrule(sealed, founder.robot, why, site, archive.progress()));
    return true;
  }
  return false;
}

}  // namespace revisit
