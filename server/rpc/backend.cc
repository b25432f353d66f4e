#include "server/rpc/backend.h"

namespace revisit::server {

Result<Backend> Identify(const Backend& shared, std::string_view authorization) {
  Backend backend = shared;
  REVISIT_ASSIGN(backend.caller, shared.authenticator.Authenticate(authorization));
  // Without tokens, callers cannot be told apart.
  if (backend.caller.name.empty()) return backend;
  REVISIT_ASSIGN(backend.open_call, shared.quotas.OpenCall(backend.caller.name));
  return backend;
}

Result<Backend> Admit(const Backend& shared, std::string_view authorization,
                      std::string_view method, const google::protobuf::Message& request) {
  REVISIT_ASSIGN(Backend backend, Identify(shared, authorization));
  REVISIT_TRY(Authorize(backend.caller, method, request, backend.store));
  return backend;
}

}  // namespace revisit::server
