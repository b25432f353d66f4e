#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/pipeline/options.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// One way to find changes, together with the values of its options.
class Detector {
 public:
  virtual ~Detector() = default;

  // The options, tied to this object's fields.
  virtual std::vector<Option> Declare() = 0;

  // A published method declares the option "preset". With preset=paper this is called first, to put
  // the paper's values in the fields; the other settings then apply on top.
  virtual void UsePaperValues() {}

  // Compares two aligned sessions. The result depends on nothing but them and the options.
  // Call it through Detect(), which fills in what all change sets share.
  virtual Result<ChangeSet> Compare(Session& before, Session& after, Progress& progress) const = 0;

  // Compares two or more, which are in the order of time. Unless a detector knows better, it
  // compares each with the next, and the coverage is the least of theirs.
  virtual Result<ChangeSet> CompareRun(std::span<Session* const> sessions,
                                       Progress& progress) const;
};

}  // namespace revisit
