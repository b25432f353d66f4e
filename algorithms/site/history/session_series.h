#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "algorithms/site/history/member.h"
#include "algorithms/site/history/pair_cache.h"
#include "algorithms/site/history/seen_space.h"

namespace revisit::history {

// A site's aligned sessions in the order of time, with what is stored of each. For one thread.
class SessionSeries {
 public:
  explicit SessionSeries(Progress& progress) : progress_(progress) {}

  // Builds its seen space if need be. The indices of later members move up by one.
  Status Add(Member member);

  size_t size() const { return files_.size(); }
  const Member& member(size_t index) const { return files_[index]->member; }
  const SeenSpaceSummary& summary(size_t index) const { return files_[index]->summary; }
  PairCache& pair_cache(size_t index) { return files_[index]->pair_cache; }
  Progress& progress() const { return progress_; }

  // The last few that were asked for stay in memory.
  Result<std::shared_ptr<const SeenSpace>> SeenSpaceOf(size_t index);

  // Frees the decoded scans of all members but this one.
  void DropViewsExceptOf(size_t index);

  Status SavePairCaches();

 private:
  struct File {
    Member member;
    SeenSpaceSummary summary;
    PairCache pair_cache;
    std::shared_ptr<const SeenSpace> seen_space;
  };

  Progress& progress_;
  std::vector<std::unique_ptr<File>> files_;
  std::deque<File*> with_seen_spaces_;  // Oldest first.
};

// Stands for a run of sessions in a note's name: each one's uid is folded into the last digest.
uint64_t Digest(uint64_t earlier, std::string_view text);

}  // namespace revisit::history
