#include "server/rpc/backend.h"

namespace revisit::server {

Result<Backend> Identify(const Backend& shared, std::string_view authorization) {
  Backend backend = shared;
  REVISIT_ASSIGN(backend.caller, shared.authenticator.Authenticate(authorization));
  // Without tokens, callers cannot be told apart.
  if (backend.caller.name.empty()) return backend;
  backend.token = authorization.substr(authorization.find(' ') + 1);
  // A job reads thousands of records a second, and a pool of workers shares one token.
  if (backend.caller.role == Role::kWorker) return backend;
  REVISIT_ASSIGN(backend.open_call, shared.quotas.OpenCall(backend.caller.name));
  return backend;
}

Status Admit(const Backend& backend, std::string_view method,
             const google::protobuf::Message& request) {
  const std::optional<std::string> site = ShardedSiteOf(method, request);
  // Before a robot's session is looked for here, but only for a caller who may know of the site.
  if (site && backend.caller.MayUse(*site)) REVISIT_TRY(backend.shards.CheckOwn(*site));
  return Authorize(backend.caller, method, request, backend.store);
}

std::optional<std::string> ShardedSiteOf(std::string_view method,
                                         const google::protobuf::Message& request) {
  const bool moves_site =
      method == "ExportSite" || method == "ImportSite" || method == "DeleteSite";
  const bool is_work = request.GetDescriptor()->file()->package() == "revisit.work";
  return moves_site || is_work ? std::nullopt : TextField(request, "site");
}

}  // namespace revisit::server
