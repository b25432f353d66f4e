#include <fmt/format.h>

#include <set>

#include "algorithms/model/text.h"
#include "proto/names.h"
#include "proto/timestamps.h"
#include "server/access/token.h"
#include "server/access/token_file.h"
#include "server/commands/commands.h"

namespace revisit::server {
namespace {

Result<Caller> CallerOf(const CommandFlags& flags) {
  REVISIT_TRY(proto::ValidateName(flags.name).Within("--name"));
  const Result<Role> role = ParseRole(flags.role);
  REVISIT_TRY(role.status().Within("--role"));
  if (*role == Role::kAdmin && !flags.sites.empty()) {
    return InvalidArgument("--site: an admin's token is for all sites");
  }
  const std::set<std::string> sites(flags.sites.begin(), flags.sites.end());
  for (const std::string& site : sites) REVISIT_TRY(proto::ValidateName(site).Within("--site"));
  return Caller{flags.name, *role, {sites.begin(), sites.end()}};
}

std::string DescribeSites(const Caller& caller) {
  std::string text;
  for (const std::string& site : caller.sites) text += " " + proto::Quoted(site);
  return text.empty() ? "all sites" : text.substr(1);
}

}  // namespace

Status AddToken(const CommandFlags& flags) {
  REVISIT_ASSIGN(const Caller caller, CallerOf(flags));
  REVISIT_ASSIGN(const std::string token, NewToken());
  proto::Timestamp now = proto::Now();
  now.clear_nanos();
  REVISIT_TRY(EditTokenFile(flags.tokens, [&](std::vector<TokenEntry>& entries) {
    for (const TokenEntry& entry : entries) {
      if (entry.caller.name != caller.name) continue;
      return InvalidArgument("--name: there is a token " + proto::Quoted(caller.name) +
                             " already; revoke it first");
    }
    entries.push_back({caller, HashOfToken(token), proto::ToRfc3339(now)});
    return Status();
  }));
  fmt::print(stderr, "The token of {} {}, for {}. It cannot be shown again.\n", NameOf(caller.role),
             proto::Quoted(caller.name), DescribeSites(caller));
  fmt::print("{}\n", token);
  return {};
}

Status ListTokens(const CommandFlags& flags) {
  REVISIT_ASSIGN(const std::vector<TokenEntry> entries, ReadTokenFile(flags.tokens));
  if (flags.json) {
    fmt::print("{}", TokensAsJson(entries));
    return {};
  }
  for (const auto& [caller, hash, create_time] : entries) {
    fmt::print("{:<20}  {:<8}  {}  {}\n", Printable(caller.name), NameOf(caller.role),
               Printable(create_time), DescribeSites(caller));
  }
  return {};
}

Status RevokeToken(const CommandFlags& flags) {
  return EditTokenFile(flags.tokens, [&](std::vector<TokenEntry>& entries) {
    const auto is_named = [&](const TokenEntry& entry) { return entry.caller.name == flags.name; };
    if (std::erase_if(entries, is_named) > 0) return Status();
    return InvalidArgument("--name: there is no token " + proto::Quoted(flags.name));
  });
}

}  // namespace revisit::server
