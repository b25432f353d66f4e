#include "client/cli/change_filter.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "proto/names.h"
#include "proto/timestamps.h"

namespace revisit::cli {
namespace {

Result<Eigen::AlignedBox3d> ParseBox(const std::string& text) {
  Eigen::Vector3d a;
  Eigen::Vector3d b;
  char extra = 0;
  const int read = std::sscanf(text.c_str(), "%lf,%lf,%lf,%lf,%lf,%lf%c", &a.x(), &a.y(), &a.z(),
                               &b.x(), &b.y(), &b.z(), &extra);
  if (read != 6 || a.hasNaN() || b.hasNaN()) {
    return InvalidArgument("--box: " + proto::Quoted(text) + " is not X0,Y0,Z0,X1,Y1,Z1");
  }
  return Eigen::AlignedBox3d(a.cwiseMin(b), a.cwiseMax(b));
}

}  // namespace

Result<ChangeFilter> ChangeFilter::Parse(const std::string& since,
                                         const std::vector<std::string>& kinds,
                                         const std::string& box) {
  ChangeFilter filter;
  if (!since.empty()) {
    const Result<int64_t> since_ns = proto::ParseRfc3339(since);
    if (!since_ns.ok()) return since_ns.status().Within("--since");
    filter.since_ns = *since_ns;
  }
  for (const std::string& name : kinds) {
    const std::optional<ChangeKind> kind = ParseChangeKind(name);
    if (!kind) {
      return InvalidArgument("--kind: " + proto::Quoted(name) +
                             " is not added, removed, moved or recolored");
    }
    filter.kinds.push_back(*kind);
  }
  if (!box.empty()) {
    REVISIT_ASSIGN(filter.box_m, ParseBox(box));
  }
  return filter;
}

bool ChangeFilter::Passes(const Change& change) const {
  if (!kinds.empty() && std::ranges::find(kinds, change.kind) == kinds.end()) return false;
  const auto touches = [&](const Eigen::Vector3d& center_m) {
    return box_m->intersects({center_m - change.size_m / 2, center_m + change.size_m / 2});
  };
  return !box_m || touches(change.center_m) || (change.from_m && touches(*change.from_m));
}

}  // namespace revisit::cli
