#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/model/status.h"

namespace revisit::server {

enum class Role { kRobot, kOperator, kAdmin, kWorker };

std::string_view NameOf(Role role);
Result<Role> ParseRole(std::string_view name);

// Who makes a call: the holder of a token. A server without tokens takes everyone for an admin
// with an empty name.
struct Caller {
  std::string name;
  Role role = Role::kRobot;
  std::vector<std::string> sites;  // In ascending order. Empty for all sites.

  bool MayUse(const std::string& site) const {
    return sites.empty() || std::ranges::binary_search(sites, site);
  }
};

}  // namespace revisit::server
