#pragma once

#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/model/status.h"

namespace revisit::cli {

// Which changes `revisit changes` shows.
struct ChangeFilter {
  // From the values of --since, --kind and --box. An empty one lets everything pass.
  static Result<ChangeFilter> Parse(const std::string& since, const std::vector<std::string>& kinds,
                                    const std::string& box);

  // A box passes the changes that touch it, and a move that touches it at either end.
  bool Passes(const Change& change) const;

  int64_t since_ns = INT64_MIN;  // The earliest time of the visit that saw the change.
  std::vector<ChangeKind> kinds;
  std::optional<Eigen::AlignedBox3d> box_m;
};

}  // namespace revisit::cli
