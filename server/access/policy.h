#pragma once

#include <string_view>

#include "server/access/caller.h"
#include "storage/database/store.h"

namespace google::protobuf {
class Message;
}  // namespace google::protobuf

namespace revisit::server {

// Fails with kPermissionDenied unless the caller may make this request. `method` is an RPC's name,
// such as "GetSession". One that has no row in the table of policy.cc is denied to all.
Status Authorize(const Caller& caller, std::string_view method,
                 const google::protobuf::Message& request, const storage::Store& store);

// Nothing if the request has no such field.
std::optional<std::string> TextField(const google::protobuf::Message& request, const char* name);

}  // namespace revisit::server
