#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "algorithms/site/history/imprint.h"
#include "algorithms/site/history/member.h"
#include "algorithms/site/history/notebook.h"

namespace revisit::history {

// A site's aligned sessions in the order of time, with what is stored of each. For one thread.
class Archive {
 public:
  explicit Archive(Progress& progress) : progress_(progress) {}

  // Builds its imprint if need be. The indices of later members move up by one.
  Status Add(Member member);

  size_t size() const { return files_.size(); }
  const Member& member(size_t index) const { return files_[index]->member; }
  const ImprintSummary& summary(size_t index) const { return files_[index]->summary; }
  Notebook& notebook(size_t index) { return files_[index]->notebook; }
  Progress& progress() const { return progress_; }

  // The last few that were asked for stay in memory.
  Result<std::shared_ptr<const Imprint>> ImprintOf(size_t index);

  // Frees the decoded scans of all members but this one.
  void DropViewsExceptOf(size_t index);

  Status SaveNotebooks();

 private:
  struct File {
    Member member;
    ImprintSummary summary;
    Notebook notebook;
    std::shared_ptr<const Imprint> imprint;
  };

  Progress& progress_;
  std::vector<std::unique_ptr<File>> files_;
  std::deque<File*> with_imprints_;  // Oldest first.
};

// Stands for a run of sessions in a note's name: each one's uid is folded into the last digest.
uint64_t Digest(uint64_t earlier, std::string_view text);

}  // namespace revisit::history
