#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algorithms/layers/counts/belief.h"

// When one voxel changed. Time runs in epochs, which are sessions or scans.
namespace revisit::posterior {

enum class Measure { kProbabilistic, kBic, kEntropy, kBinary, kStatic };

enum class Search {
  kSingle,     // The one best breakpoint, as in the paper.
  kRecursive,  // The best, and then again on both sides of it.
  kStreaming,  // After each epoch: the best so far, whereupon all before it is dropped.
};

// The P1 with the least error in the paper's simulation. `./dev bench posterior_simulation` finds
// it.
double CrossValidatedP1(Model model);

struct BreakpointRule {
  Model model = Model::kReflection;
  Measure measure = Measure::kProbabilistic;
  Search search = Search::kSingle;
  double p1 = CrossValidatedP1(model);

  // M(b = 1) - M(b) in equation 5: positive if a breakpoint between the two beats none.
  double Gain(const Counts& before, const Counts& after) const;
};

// A voxel's counts over a run of epochs.
struct Period {
  Counts counts;
  int first = 0;  // The first and the last epoch in which a ray entered it.
  int last = 0;
  int first_hit = INT32_MAX;  // Likewise, in which one ended there.
  int last_hit = -1;
  bool surrounded = false;  // Rays also went through the voxels on all sides.

  static Period Of(int epoch, const Counts& counts, bool surrounded = false);
  void Extend(const Period& later);
};

// The index of the first period after the best breakpoint, if any beats none (equation 5).
std::optional<size_t> BestBreakpoint(std::span<const Period> periods, const BreakpointRule& rule);

// Takes one voxel's epochs in order, and gives the periods between its breakpoints.
class Timeline {
 public:
  void Add(const Period& epoch, const BreakpointRule& rule);

  // Call it after the last Add().
  void Close(const BreakpointRule& rule);

  const std::vector<Period>& periods() const { return periods_; }

 private:
  // Those that a breakpoint has ended, and then the epochs that are still open.
  std::vector<Period> periods_;
  size_t closed_ = 0;
};

}  // namespace revisit::posterior
