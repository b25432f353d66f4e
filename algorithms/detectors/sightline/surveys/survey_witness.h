#pragma once

#include "algorithms/detectors/sightline/side.h"

// A survey has no rays, but its surface still tells of free space: had something stood on a patch
// of ground, the survey would not have that ground.
namespace revisit::sightline {

// A place counts as ended where the survey has surface, and as passed where it has the ground all
// round beneath it. A survey whose ground was cut out must cover the place's surroundings instead.
Result<std::vector<Votes>> AskSurvey(const Side& survey, std::span<const Query> queries,
                                     const Margin& margin, const Progress& progress);

// Whether an object reaches down to the survey's ground. What hangs above it may be a ceiling or a
// shelf that the survey merely missed.
bool StandsOnSurvey(const Side& survey, std::span<const Query> object);

}  // namespace revisit::sightline
