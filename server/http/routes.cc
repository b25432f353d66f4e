#include "server/http/routes.h"

#include <httplib.h>
#undef _res  // A macro of <resolv.h>, and a name that Eigen uses.

#include <nlohmann/json.hpp>

#include "algorithms/model/text.h"
#include "server/http/json_api.h"
#include "web/files.h"

namespace revisit::server {
namespace {

// httplib compresses the types that it knows with Brotli at its slowest, which takes seconds for
// one tile. A parameter hides a type from it, other than those of text/.
constexpr char kJsonType[] = "application/json; charset=utf-8";

const httplib::Headers kSafetyHeaders = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src "
     "'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Referrer-Policy", "same-origin"},
    {"X-Content-Type-Options", "nosniff"}};

const char* MediaTypeOf(std::string_view name) {
  if (name.ends_with(".js")) return "application/javascript; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  return name.ends_with(".svg") ? "image/svg+xml" : "text/html; charset=utf-8";
}

std::string_view FileNameOf(std::string_view path) {
  constexpr std::string_view kFolder = "/web/";
  return path == "/" ? "index.html" : path.starts_with(kFolder) ? path.substr(kFolder.size()) : "";
}

void ServeFile(const httplib::Request& request, httplib::Response& response) {
  const auto file = web::Files().find(FileNameOf(request.path));
  if (file == web::Files().end())
    return RespondWithFailure(NotFound("there is no such file"), response);
  const std::string tag = '"' + std::to_string(std::hash<std::string_view>()(file->second)) + '"';
  response.set_header("ETag", tag);
  response.set_header("Cache-Control", "no-cache");
  if (request.get_header_value("If-None-Match") == tag) {
    response.status = 304;
  } else {
    response.set_content(file->second.data(), file->second.size(), MediaTypeOf(file->first));
  }
}

bool IsLocalName(const std::string& host_and_port) {
  const std::string host = host_and_port.substr(0, host_and_port.find(':'));
  in_addr address{};
  return host == "localhost" || host.starts_with('[') ||
         inet_pton(AF_INET, host.c_str(), &address) == 1;
}

// Another site's page can send a form here, but not JSON, unless a preflight allows it, and none
// does. It can also point a name of its own at this machine, which only the Host header gives away.
Status CheckSameSite(const httplib::Request& request, bool only_local_names) {
  const std::string host = request.get_header_value("Host");
  const std::string origin = request.get_header_value("Origin");
  const std::string fetched_by = request.get_header_value("Sec-Fetch-Site");
  // A proxy may have changed Host, so a browser's own word goes first.
  const bool same_origin = fetched_by.empty() ? origin.empty() || origin.ends_with("://" + host)
                                              : fetched_by == "same-origin";
  if (!same_origin)
    return {StatusCode::kPermissionDenied, "a request from another site's page is refused"};
  if (only_local_names && !IsLocalName(host)) {
    return {StatusCode::kPermissionDenied,
            "a server without tokens answers only at localhost or an IP address"};
  }
  const bool is_json = request.get_header_value("Content-Type").starts_with("application/json");
  return is_json ? Status()
                 : Status(StatusCode::kPermissionDenied, "Content-Type must be application/json");
}

}  // namespace

bool IsPageFile(const std::string& path) { return web::Files().contains(FileNameOf(path)); }

void AddWebRoutes(httplib::Server& server, const Backend& backend, bool only_local_names) {
  server.set_default_headers(kSafetyHeaders);
  server.Get("/|/web/.{1,100}", ServeFile);
  server.Post(
      "/api/v1/([A-Za-z]{1,100})",
      [backend, only_local_names](const httplib::Request& request, httplib::Response& response) {
        response.set_header("Cache-Control", "no-store");
        const Status allowed = CheckSameSite(request, only_local_names);
        if (!allowed.ok()) return RespondWithFailure(allowed, response);
        Result<std::string> reply = CallAsJson(backend, request.get_header_value("Authorization"),
                                               request.matches[1], request.body);
        if (!reply.ok()) return RespondWithFailure(reply.status(), response);
        response.set_content(*reply, kJsonType);
      });
}

void RespondWithFailure(const Status& failure, httplib::Response& response) {
  // By StatusCode, as in google.rpc.Code.
  constexpr int kHttpStatuses[] = {200, 499, 500, 400, 504, 404, 409, 403, 429,
                                   400, 409, 400, 501, 500, 503, 500, 401};
  const int code = static_cast<int>(failure.code());
  response.status = kHttpStatuses[code];
  response.set_content(
      nlohmann::json{{"code", code}, {"message", Printable(failure.message())}}.dump(), kJsonType);
}

}  // namespace revisit::server
