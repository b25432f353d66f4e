#pragma once

#include <string>

#include "server/rpc/backend.h"

namespace httplib {
class Server;
struct Response;
}  // namespace httplib

namespace revisit::server {

// Whether the path is one of the page's own files, which a browser loads before it can sign in.
bool IsPageFile(const std::string& path);

// Adds the page at / and /web/, and the API at /api/v1/. With `only_local_names`, the API answers
// only requests that name this machine or an IP address as their host.
void AddWebRoutes(httplib::Server& server, const Backend& backend, bool only_local_names);

// Fills in a failure as {"code": gRPC's, "message": ...}, under the HTTP status that goes with it.
void RespondWithFailure(const Status& failure, httplib::Response& response);

}  // namespace revisit::server
