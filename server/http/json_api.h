#pragma once

#include <string>

#include "server/rpc/backend.h"

namespace revisit::server {

// Serves an RPC whose request and reply are in protobuf's JSON form, under the rules that gRPC
// calls follow. The reply of a stream is {"messages": [...]}. Uploading and watching are not
// offered.
Result<std::string> CallAsJson(const Backend& shared, std::string_view authorization,
                               const std::string& method, const std::string& request);

}  // namespace revisit::server
