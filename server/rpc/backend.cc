#include "server/rpc/backend.h"

#include "server/limits/open_files.h"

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
  return moves_site || IsOfWorker(request) ? std::nullopt : TextField(request, "site");
}

Status CheckSiteIsStillHere(const Backend& backend, const std::optional<std::string>& site) {
  const Status own = site ? backend.shards.CheckOwn(*site) : Status();
  return own.ok() ? own : Unavailable(own.message());
}

bool IsOfWorker(const google::protobuf::Message& request) {
  return request.GetDescriptor()->file()->package() == "revisit.work";
}

Status CheckHealth(const Backend& backend) {
  REVISIT_TRY(backend.store.database().Health());
  REVISIT_TRY(CheckSpareDescriptors());
  return backend.quotas.Health();
}

}  // namespace revisit::server
