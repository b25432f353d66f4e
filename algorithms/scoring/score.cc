#include "algorithms/scoring/score.h"

#include <fmt/format.h>

namespace revisit::scoring {
namespace {

double Share(double part, double whole) { return whole > 0 ? part / whole : 1; }

double HarmonicMean(double a, double b) { return a + b > 0 ? 2 * a * b / (a + b) : 0; }

}  // namespace

double Score::precision() const { return Share(found, found + false_alarms); }

double Score::recall() const { return Share(found, objects); }

double Score::f1() const { return HarmonicMean(precision(), recall()); }

double Score::point_f1() const {
  return HarmonicMean(Share(points_right, points_reported), Share(points_found, points_true));
}

Score& Score::operator+=(const Score& other) {
  objects += other.objects;
  found += other.found;
  false_alarms += other.false_alarms;
  splits += other.splits;
  moves += other.moves;
  moves_paired += other.moves_paired;
  moves_wrong += other.moves_wrong;
  points_reported += other.points_reported;
  points_right += other.points_right;
  points_true += other.points_true;
  points_found += other.points_found;
  missed.insert(missed.end(), other.missed.begin(), other.missed.end());
  false_alarm_ids.insert(false_alarm_ids.end(), other.false_alarm_ids.begin(),
                         other.false_alarm_ids.end());
  return *this;
}

std::string Describe(const Score& score) {
  std::string line = fmt::format(
      "found {}/{}, false alarms {}, splits {}, moves paired {}/{} ({} wrong), object F1 {:.2f}, "
      "point F1 {:.2f}",
      score.found, score.objects, score.false_alarms, score.splits, score.moves_paired, score.moves,
      score.moves_wrong, score.f1(), score.point_f1());
  if (!score.missed.empty()) line += fmt::format("; missed {}", fmt::join(score.missed, ", "));
  return line;
}

}  // namespace revisit::scoring
