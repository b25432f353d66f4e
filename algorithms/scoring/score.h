#pragma once

#include <string>
#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/scoring/truth.h"

namespace revisit::scoring {

// How well a change set matches the truth. Each end of a move counts as an object. Scores of
// several cases add up. A ratio of nothing to nothing is 1: nothing was claimed, or missed.
struct Score {
  int objects = 0;       // The required ones.
  int found = 0;         // Right reports cover 30% of their visible surface.
  int false_alarms = 0;  // Reports with less than half of their points on a changed object.
  int splits = 0;        // Objects that were found in several pieces.
  int moves = 0;         // Those with both ends required.
  int moves_paired = 0;  // Both ends were found under one id.
  int moves_wrong = 0;   // One id joins the ends of two different objects.

  size_t points_reported = 0;
  size_t points_right = 0;
  size_t points_true = 0;
  size_t points_found = 0;

  std::vector<std::string> missed;   // Such as "mug-3 (removed)".
  std::vector<int> false_alarm_ids;  // One for each false alarm.

  double precision() const;
  double recall() const;
  double f1() const;
  double point_f1() const;

  Score& operator+=(const Score& other);
};

// Only the changes' ids, kinds and points are looked at.
Score ScoreChanges(const ChangeSet& change_set, const Truth& truth);

// One line for a person, which names what was missed.
std::string Describe(const Score& score);

}  // namespace revisit::scoring
