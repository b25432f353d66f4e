#pragma once

#include <optional>
#include <string>

#include "algorithms/alignment/sampled_session.h"

namespace revisit {

// A warning, if most of what alignment corrected from scan to scan is explained by one constant
// fault: of the clock, of the sensor's mounting, or of the scale.
std::optional<std::string> DescribeOffset(const SampledSession& sampled,
                                          const std::vector<Eigen::Isometry3d>& given,
                                          const Alignment& alignment);

// A warning, if a survey had to be moved from where its coordinates put it by more than surveys
// usually err. The cause is most often another datum.
std::optional<std::string> DescribeDatumShift(const SampledSession& sampled,
                                              const Alignment& alignment);

}  // namespace revisit
