#include "algorithms/layers/counts/belief.h"

#include <array>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace revisit::posterior {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

// Every argument is a count, and most are small, so those are worked out once.
template <auto kFunction>
double OfCount(double count) {
  static const auto kTable = [] {
    std::array<double, 4096> table{};
    for (size_t i = 1; i < table.size(); ++i) table[i] = kFunction(i);
    return table;
  }();
  return count < kTable.size() ? kTable[static_cast<size_t>(count)] : kFunction(count);
}

double LogGammaOfAny(double x) { return boost::math::lgamma(x, InDoubles()); }
double DigammaOfAny(double x) { return boost::math::digamma(x, InDoubles()); }
double LogGamma(double count) { return OfCount<LogGammaOfAny>(count); }
double Digamma(double count) { return OfCount<DigammaOfAny>(count); }
double LogBeta(double a, double b) { return LogGamma(a) + LogGamma(b) - LogGamma(a + b); }

// With 0 log 0 = 0.
double TimesLog(double factor, double x) { return factor == 0 ? 0 : factor * std::log(x); }

}  // namespace

// A path that was rounded to nothing would leave the Gamma improper.
Belief::Belief(Model model, const Counts& counts)
    : model_(model),
      alpha_(counts.hits + 1.0),
      beta_(model == Model::kReflection ? counts.passes - counts.hits + 1.0
                                        : std::max(1.0, 1.0 * counts.path) / kPathUnitsPerVoxel) {}

double Belief::Mean() const {
  return alpha_ / (model_ == Model::kReflection ? alpha_ + beta_ : beta_);
}

double Belief::Variance() const {
  if (model_ == Model::kDecayRate) return Mean() / beta_;
  return Mean() * (1 - Mean()) / (alpha_ + beta_ + 1);
}

double Belief::Entropy() const {
  if (model_ == Model::kDecayRate) {
    return alpha_ + LogGamma(alpha_) - std::log(beta_) + (1 - alpha_) * Digamma(alpha_);
  }
  return LogBeta(alpha_, beta_) + (alpha_ + beta_ - 2) * Digamma(alpha_ + beta_) -
         (alpha_ - 1) * Digamma(alpha_) - (beta_ - 1) * Digamma(beta_);
}

double Belief::LogPeakLikelihood() const {
  const double hits = alpha_ - 1;
  if (model_ == Model::kDecayRate) return TimesLog(hits, hits / beta_) - hits;
  const double misses = beta_ - 1;
  return TimesLog(hits, hits / (hits + misses)) + TimesLog(misses, misses / (hits + misses));
}

double Belief::LogOverlap(const Belief& other) const {
  const double alpha = alpha_ + other.alpha_ - 1;
  if (model_ == Model::kReflection) {
    return LogBeta(alpha, beta_ + other.beta_ - 1) - LogBeta(alpha_, beta_) -
           LogBeta(other.alpha_, other.beta_);
  }
  return LogGamma(alpha) - LogGamma(alpha_) - LogGamma(other.alpha_) + alpha_ * std::log(beta_) +
         other.alpha_ * std::log(other.beta_) - alpha * std::log(beta_ + other.beta_);
}

double Belief::MostLikelyReflection() const {
  if (model_ == Model::kDecayRate) return -std::expm1((1 - alpha_) / beta_);
  return (alpha_ - 1) / std::max(1.0, alpha_ + beta_ - 2);
}

double Belief::MeanReflection() const {
  return model_ == Model::kReflection ? Mean() : -std::expm1(-alpha_ * std::log1p(1 / beta_));
}

}  // namespace revisit::posterior
