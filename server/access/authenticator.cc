#include "server/access/authenticator.h"

#include <strings.h>

#include "server/access/token.h"
#include "server/access/token_file.h"
#include "server/telemetry/log.h"
#include "storage/database/files.h"

namespace revisit::server {

Result<Caller> Authenticator::Authenticate(std::string_view authorization) {
  if (file_.empty()) return Caller{.role = Role::kAdmin};
  constexpr std::string_view kScheme = "Bearer ";
  if (authorization.size() <= kScheme.size() ||
      strncasecmp(authorization.data(), kScheme.data(), kScheme.size()) != 0) {
    return Status(StatusCode::kUnauthenticated, "this server needs a bearer token");
  }
  const std::string hash = HashOfToken(authorization.substr(kScheme.size()));

  const std::lock_guard lock(mutex_);
  if (!RefreshLocked().ok()) return Unavailable("the server cannot read its tokens; see its log");
  const auto found = callers_.find(hash);
  if (found != callers_.end()) return found->second;
  return Status(StatusCode::kUnauthenticated, "the token is unknown, or has been revoked");
}

Status Authenticator::RefreshLocked() {
  std::string revision = storage::RevisionOf(file_);
  if (revision == revision_ && read_.ok()) return {};
  const Result<std::vector<TokenEntry>> entries = ReadTokenFile(file_);
  if (!entries.ok() && entries.status().message() != read_.message()) {
    Log(LogLevel::kError, "cannot read the tokens", {{"error", entries.status().message()}});
  }
  revision_ = std::move(revision);
  read_ = entries.status();
  REVISIT_TRY(read_);

  callers_.clear();
  for (const TokenEntry& entry : *entries) callers_[entry.hash] = entry.caller;
  Log(LogLevel::kInfo, "tokens read", {{"count", std::to_string(callers_.size())}});
  return {};
}

}  // namespace revisit::server
