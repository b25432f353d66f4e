#include "algorithms/site/history/neighbours.h"

#include <fmt/format.h>

#include <numeric>
#include <set>

#include "algorithms/site/history/mismatches.h"

namespace revisit::history {
namespace {

constexpr size_t kMostCandidates = 100;  // Of those whose bounds touch the session's.

constexpr size_t kMostPeers = 3;
constexpr double kPeerShare = 0.1;

constexpr size_t kMostByCover = 2;
constexpr double kReferenceShare = 0.01;
constexpr size_t kMostByMismatch = 4;

// The newest first.
Indices Candidates(const SessionSeries& series, size_t index, std::span<const uint32_t> earlier) {
  Indices candidates;
  for (size_t i = earlier.size(); i-- > 0 && candidates.size() < kMostCandidates;) {
    if (series.summary(earlier[i]).bounds_m.intersects(series.summary(index).bounds_m)) {
      candidates.push_back(earlier[i]);
    }
  }
  return candidates;
}

// Those of a session's samples that lie in space which `other` saw.
Result<Indices> SamplesSeenBy(SessionSeries& series, size_t index, size_t other) {
  REVISIT_ASSIGN(const auto seen_space, series.SeenSpaceOf(other));
  const SeenSpaceSummary& summary = series.summary(index);
  return IndicesWhere(summary.samples_m.size(), [&](uint32_t i) {
    return seen_space->At(summary.lattice.origin_m + summary.samples_m[i].cast<double>()) !=
           Space::kUnseen;
  });
}

Result<Indices> FindPeers(SessionSeries& series, size_t index, const Indices& candidates) {
  const std::string& own_robot = series.member(index).robot;
  Indices others;
  Indices own;
  std::set<std::string> robots;
  for (const uint32_t other : candidates) {
    const std::string& robot = series.member(other).robot;
    const bool is_own = !robot.empty() && robot == own_robot;
    if (robots.contains(robot) || (is_own && own.size() == kMostPeers)) continue;
    REVISIT_ASSIGN(const Indices seen, SamplesSeenBy(series, index, other));
    REVISIT_ASSIGN(const Indices seeing, SamplesSeenBy(series, other, index));
    if (seen.size() < kPeerShare * series.summary(index).samples_m.size() &&
        seeing.size() < kPeerShare * series.summary(other).samples_m.size()) {
      continue;
    }
    (is_own ? own : others).push_back(other);
    if (!is_own && !robot.empty()) robots.insert(robot);
    if (others.size() == kMostPeers) break;
  }
  return others.empty() ? own : others;
}

// Each pick is the one that saw most of what is not yet covered, with a bias towards the recent.
Result<Indices> FindCover(SessionSeries& series, size_t index, const Indices& candidates) {
  constexpr double kWorthPerLaterLook = 0.5;
  const size_t samples = series.summary(index).samples_m.size();
  std::vector<std::vector<float>> worths;  // For each candidate, of each sample.
  std::vector<float> next_worth(samples, 1);
  for (const uint32_t other : candidates) {
    REVISIT_ASSIGN(const Indices seen, SamplesSeenBy(series, index, other));
    std::vector<float>& worth = worths.emplace_back(samples);
    for (const uint32_t i : seen) {
      worth[i] = next_worth[i];
      next_worth[i] *= kWorthPerLaterLook;
    }
  }
  Indices chosen;
  std::vector<float> covered(samples);
  while (chosen.size() < std::min(kMostByCover, candidates.size())) {
    std::vector<double> gains;
    for (const std::vector<float>& worth : worths) {
      double& gain = gains.emplace_back();
      for (size_t i = 0; i < samples; ++i) gain += std::max(0.0f, worth[i] - covered[i]);
    }
    const size_t best = std::ranges::max_element(gains) - gains.begin();
    if (gains[best] <= kReferenceShare * samples) break;
    chosen.push_back(candidates[best]);
    for (size_t i = 0; i < samples; ++i) covered[i] = std::max(covered[i], worths[best][i]);
  }
  return chosen;
}

// Those that it differs from most, and for what is too fine for seen spaces, those that cover it
// best.
Result<Indices> FindReferences(SessionSeries& series, size_t index, const Indices& candidates) {
  REVISIT_ASSIGN(Indices chosen, FindCover(series, index, candidates));
  REVISIT_ASSIGN(const std::vector<Mismatch> mismatches, FindMismatches(series, index, candidates));
  const size_t most = chosen.size() + kMostByMismatch;
  for (auto one = mismatches.begin(); one != mismatches.end() && chosen.size() < most; ++one) {
    // Only the largest at each place, of which the others are the edges.
    const auto is_same_place = [&](const Mismatch& larger) {
      return larger.box_m.exteriorDistance(one->box_m) < 3 * series.summary(index).lattice.voxel_m;
    };
    if (std::ranges::count(chosen, one->member) == 0 &&
        std::none_of(mismatches.begin(), one, is_same_place))
      chosen.push_back(one->member);
  }
  return chosen;
}

// A choice is noted as places among its candidates, under their digest.
Result<Indices> Choose(SessionSeries& series, size_t index, const Indices& candidates,
                       const std::string& topic, decltype(FindPeers) find) {
  uint64_t digest = 0;
  for (const uint32_t other : candidates) digest = Digest(digest, series.member(other).uid);
  const std::string name = fmt::format("{}{:x}", topic, digest);
  PairCache& pair_cache = series.pair_cache(index);
  if (const auto places = pair_cache.Get<uint32_t>(name)) return Select(candidates, *places);

  REVISIT_ASSIGN(Indices chosen, find(series, index, candidates));
  Indices places;
  for (const uint32_t other : chosen) {
    places.push_back(std::ranges::find(candidates, other) - candidates.begin());
  }
  pair_cache.EraseStartingWith(topic);
  pair_cache.Put(name, places);
  return chosen;
}

}  // namespace

Result<Indices> ChoosePeers(SessionSeries& series, size_t index) {
  Indices earlier(index);
  std::iota(earlier.begin(), earlier.end(), 0);
  return Choose(series, index, Candidates(series, index, earlier), "peers/", FindPeers);
}

Result<Indices> ChooseReferences(SessionSeries& series, size_t index,
                                 std::span<const uint32_t> earlier) {
  const Indices candidates = Candidates(series, index, earlier);
  REVISIT_ASSIGN(Indices chosen, Choose(series, index, candidates, "references/", FindReferences));
  const auto lacks_colour = [&](uint32_t other) { return !series.summary(other).has_colour; };
  if (lacks_colour(index) || std::ranges::none_of(chosen, lacks_colour)) return chosen;

  Indices coloured = candidates;
  std::erase_if(coloured, lacks_colour);
  REVISIT_ASSIGN(coloured, Choose(series, index, coloured, "colour references/", FindCover));
  for (const uint32_t other : coloured) {
    if (std::ranges::count(chosen, other) == 0) chosen.push_back(other);
  }
  return chosen;
}

}  // namespace revisit::history
