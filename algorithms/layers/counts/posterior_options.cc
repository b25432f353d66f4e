#include "algorithms/layers/counts/posterior_options.h"

#include <algorithm>

namespace revisit::posterior {
namespace {

// In the order of their enums.
const std::vector<std::string> kModels = {"reflection", "decay_rate"};
const std::vector<std::string> kMeasures = {"probabilistic", "bic", "entropy", "binary", "static"};
const std::vector<std::string> kSearches = {"single", "recursive", "streaming"};

template <typename Enum>
Enum Chosen(const std::vector<std::string>& choices, const std::string& choice) {
  return static_cast<Enum>(std::ranges::find(choices, choice) - choices.begin());
}

}  // namespace

std::vector<Option> PosteriorOptions::DeclareForMap() {
  return {
      {"voxel_m", &voxel_m, "m", 0, 2, {}, "The side of a voxel (l). 0 chooses it from the scans."},
      {"model", &model, "", 0, 0, kModels, "What a voxel's map value stands for."},
      {"measure", &measure, "", 0, 0, kMeasures, "How a possible breakpoint is scored."},
      {"p1",
       &p1,
       "",
       0,
       1000,
       {},
       "The probabilistic measure's threshold (P1). 0 takes the cross-validated one."},
      {"breakpoints",
       &breakpoints,
       "",
       0,
       0,
       {"sessions", "scans"},
       "Whether a voxel may change only between sessions, or between any two scans."},
      {"search", &search, "", 0, 0, kSearches,
       "Find one breakpoint in each voxel, all of them, or each as the data comes in."},
  };
}

std::vector<Option> PosteriorOptions::Declare() {
  std::vector<Option> options = DeclareForMap();
  options.insert(options.begin(),
                 {"preset",
                  &preset,
                  "",
                  0,
                  0,
                  {"default", "paper"},
                  "With paper, the defaults are those of the method as published."});
  options.push_back({"min_voxels", &min_voxels, "", 1, 1e6, {}, "Smaller objects are left out."});
  options.push_back(
      {"check_surfaces",
       &check_surfaces,
       "",
       0,
       0,
       {},
       "A change needs lasting surface on one side of it, and clear space on the other."});
  return options;
}

PosteriorOptions PosteriorOptions::OfPaper() {
  return {.preset = "paper", .search = "single", .check_surfaces = false};
}

BreakpointRule PosteriorOptions::Rule() const {
  BreakpointRule rule = {Chosen<Model>(kModels, model), Chosen<Measure>(kMeasures, measure),
                         Chosen<Search>(kSearches, search)};
  if (p1 > 0) rule.p1 = p1;
  return rule;
}

}  // namespace revisit::posterior
