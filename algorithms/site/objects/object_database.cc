#include "algorithms/site/objects/object_database.h"

#include <algorithm>

namespace revisit::objects {
namespace {

void Absorb(Entry& kept, const Entry& other, const Eigen::Isometry3f& T_kept_other, float voxel_m) {
  for (Instance instance : other.instances) {
    instance.T_map_object = instance.T_map_object * T_kept_other.inverse();
    kept.instances.push_back(instance);
  }
  std::ranges::stable_sort(kept.instances, {}, &Instance::session);
  Cloud cloud = kept.model->cloud;
  for (const Sample& sample : Moved(other.model->cloud, T_kept_other)) cloud.push_back(sample);
  kept.model = std::make_shared<DescribedCloud>(Condensed(cloud, voxel_m), voxel_m);
  kept.settled = false;
}

// That it has not moved since `to` was seen nearest to it.
Eigen::Isometry3f GuessUnmoved(const Entry& from, const Entry& to) {
  const Instance& own = from.instances.front();
  const Instance nearest = std::ranges::min(to.instances, {}, [&](const Instance& other) {
    return (other.box_m.center() - own.box_m.center()).squaredNorm();
  });
  return nearest.T_map_object.inverse() * own.T_map_object;
}

}  // namespace

bool ObjectDatabase::Holds(int session, const Eigen::AlignedBox3f& box_m) const {
  const auto is_it = [&](const Instance& known) {
    return known.session == session &&
           (known.box_m.contains(box_m.center()) || box_m.contains(known.box_m.center()));
  };
  return std::ranges::any_of(
      entries_, [&](const Entry& entry) { return std::ranges::any_of(entry.instances, is_it); });
}

Status ObjectDatabase::Insert(int session, const Cloud& seen, const Progress& progress) {
  if (seen.empty()) return InvalidArgument("an object needs a surface");
  Instance instance{.session = session};
  for (const Sample& sample : seen) instance.box_m.extend(sample.point_m);
  instance.T_map_object = Eigen::Translation3f(CentroidOf(seen));
  Cloud own = Condensed(Moved(seen, instance.T_map_object.inverse()), voxel_m_);
  entries_.push_back(
      {next_id_, {instance}, std::make_shared<DescribedCloud>(std::move(own), voxel_m_)});
  REVISIT_ASSIGN(const bool joined, JoinBestMatch(entries_.size() - 1, progress));
  if (!joined) ++next_id_;
  return {};
}

Status ObjectDatabase::MergeEntries(const Progress& progress) {
  while (true) {
    const auto changed = std::ranges::find(entries_, false, &Entry::settled);
    if (changed == entries_.end()) return {};
    REVISIT_TRY(JoinBestMatch(changed - entries_.begin(), progress).status());
  }
}

Result<bool> ObjectDatabase::JoinBestMatch(size_t index, const Progress& progress) {
  Entry& own = entries_[index];
  std::optional<Match> best;
  size_t partner = 0;
  for (size_t i = 0; i < entries_.size(); ++i) {
    if (i == index) continue;
    REVISIT_TRY(progress.Check());
    const std::optional<Match> match =
        MatchObjects(*own.model, *entries_[i].model, GuessUnmoved(own, entries_[i]), up_, voxel_m_);
    if (!match || (best && best->score >= match->score)) continue;
    best = match;
    partner = i;
  }
  own.settled = true;
  if (!best) return false;
  const auto [older, newer] = std::minmax(index, partner);
  Absorb(entries_[older], entries_[newer],
         older == partner ? best->T_to_from : best->T_to_from.inverse(), voxel_m_);
  entries_.erase(entries_.begin() + newer);
  return true;
}

}  // namespace revisit::objects
