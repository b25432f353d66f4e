#pragma once

#include "algorithms/layers/counts/counts.h"

// The posterior over one voxel's map value, in closed form. Equations are those of Luft et al.
namespace revisit::posterior {

enum class Model {
  kReflection,  // The value is the chance that a ray ends in the voxel. Its posterior is a Beta.
  kDecayRate,   // It is the rate at which rays end, per side of a voxel. Its posterior is a Gamma.
};

class Belief {
 public:
  // Equations 2 and 4, with the paper's uninformed priors.
  Belief(Model model, const Counts& counts);

  double Mean() const;
  double Variance() const;
  double Entropy() const;

  // The logarithm of the likelihood (equations 1 and 3) at the most likely value.
  double LogPeakLikelihood() const;

  // The logarithm of P_b, the integral of the two densities' product (equations 10 and 11).
  double LogOverlap(const Belief& other) const;

  // The chance that a ray straight across the voxel ends in it, at the most likely value.
  double MostLikelyReflection() const;

  // The same chance, averaged over the posterior.
  double MeanReflection() const;

 private:
  Model model_;
  double alpha_;
  double beta_;
};

}  // namespace revisit::posterior
