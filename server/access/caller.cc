#include "server/access/caller.h"

#include "proto/names.h"

namespace revisit::server {
namespace {

// In the order of Role.
constexpr std::string_view kRoleNames[] = {"robot", "operator", "admin", "worker"};

}  // namespace

std::string_view NameOf(Role role) { return kRoleNames[static_cast<size_t>(role)]; }

Result<Role> ParseRole(std::string_view name) {
  const auto* const found = std::ranges::find(kRoleNames, name);
  if (found != std::end(kRoleNames)) return static_cast<Role>(found - kRoleNames);
  return InvalidArgument("must be robot, operator, admin or worker, not " + proto::Quoted(name));
}

}  // namespace revisit::server
