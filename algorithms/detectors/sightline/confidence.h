#pragma once

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// Gives each object its confidence: the chance that it is a real change and not noise, pose error
// or a passer-by.
Status WeighObjects(const Side& own, const Side& other, const Evidence& evidence,
                    std::vector<Object>& objects, Progress& progress);

}  // namespace revisit::sightline
