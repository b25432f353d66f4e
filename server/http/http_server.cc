#include "server/http/http_server.h"

#include "server/commands/address.h"
#include "server/http/bounded_server.h"
#include "server/http/routes.h"
#include "server/telemetry/metric_registry.h"

namespace revisit::server {
namespace {

// Paths that need neither a token nor a client's certificate.
bool IsOpenToAll(const std::string& path) { return path == "/healthz" || path == "/metrics"; }

// The store's own failure may name files, so that goes only to the log.
std::string HealthText(const Backend& backend, const Status& health) {
  if (health.ok()) return "ok";
  if (health.code() == StatusCode::kResourceExhausted) return "the disk is full";
  return backend.store.database().Health().ok() ? "the server is too busy for uploads"
                                                : "the store cannot be written";
}

void AddRoutes(httplib::Server& server, const Backend& backend) {
  server.Get("/metrics", [backend](const httplib::Request&, httplib::Response& response) {
    response.set_content(
        backend.metrics.Render(backend.store, backend.quotas, CheckHealth(backend).ok()),
        kMetricsMediaType);
  });
  server.Get("/healthz", [backend](const httplib::Request&, httplib::Response& response) {
    const Status health = CheckHealth(backend);
    response.status = health.ok() ? 200 : 503;
    response.set_content(HealthText(backend, health) + "\n", "text/plain");
  });
}

Status Authenticate(const httplib::Request& request, bool needs_certificate,
                    Authenticator& authenticator) {
  if (IsOpenToAll(request.path)) return {};
  // The handshake has verified any certificate that was shown.
  if (needs_certificate && SSL_get0_peer_certificate(request.ssl) == nullptr) {
    return {StatusCode::kUnauthenticated, "this server needs a client certificate"};
  }
  if (IsPageFile(request.path)) return {};
  return authenticator.Authenticate(request.get_header_value("Authorization")).status();
}

// Turns strangers away before any route sees them. A route must still Admit() its own request.
void GuardRoutes(httplib::Server& server,
                 const std::function<Status(const httplib::Request&)>& authenticate) {
  using Outcome = httplib::Server::HandlerResponse;
  server.set_pre_routing_handler(
      [authenticate](const httplib::Request& request, httplib::Response& response) {
        Status allowed = authenticate(request);
        if (!allowed.ok()) response.set_header("WWW-Authenticate", "Bearer");
        const std::string encoding = request.get_header_value("Content-Encoding");
        if (allowed.ok() && !encoding.empty() && encoding != "identity")  // It unpacks to any size.
          allowed = InvalidArgument("Content-Encoding: send the body uncompressed");
        if (allowed.ok()) return Outcome::Unhandled;
        RespondWithFailure(allowed, response);
        response.set_header("Connection", "close");  // The request's body has not been read.
        return Outcome::Handled;
      });
}

}  // namespace

Result<std::unique_ptr<HttpServer>> HttpServer::Start(const std::string& address,
                                                      const TlsFiles& tls, const Backend& backend) {
  REVISIT_ASSIGN(std::unique_ptr<BoundedServer> server, BoundedServer::Make(tls));
  GuardRoutes(*server, [needs_certificate = !tls.client_ca.empty(),
                        &authenticator = backend.authenticator](const httplib::Request& request) {
    return Authenticate(request, needs_certificate, authenticator);
  });
  AddRoutes(*server, backend);
  AddWebRoutes(*server, backend, /*only_local_names=*/backend.authenticator.Authenticate("").ok());
  return Listen(address, std::move(server));
}

Result<std::unique_ptr<HttpServer>> HttpServer::StartForMetrics(
    const std::string& address, std::function<std::string()> render) {
  REVISIT_ASSIGN(std::unique_ptr<BoundedServer> server, BoundedServer::Make({}));
  GuardRoutes(*server, [](const httplib::Request&) { return Status(); });
  server->Get("/metrics", [render = std::move(render)](const auto&, httplib::Response& response) {
    response.set_content(render(), kMetricsMediaType);
  });
  server->Get("/healthz", [](const auto&, httplib::Response& response) {
    response.set_content("ok\n", "text/plain");
  });
  return Listen(address, std::move(server));
}

Result<std::unique_ptr<HttpServer>> HttpServer::Listen(const std::string& address,
                                                       std::unique_ptr<BoundedServer> server) {
  REVISIT_ASSIGN(HostPort place, ParseHostPort(address));
  place.port = server->Bind(place.host, place.port);
  if (place.port < 0) return Unavailable("cannot serve HTTP on " + address + "; is it in use?");
  return std::unique_ptr<HttpServer>(
      new HttpServer(std::move(server), WithPort(address, place.port)));
}

HttpServer::HttpServer(std::unique_ptr<BoundedServer> server, std::string address)
    : server_(std::move(server)),
      address_(std::move(address)),
      thread_([this] { server_->listen_after_bind(); }) {
  // httplib ignores a stop() that comes before it runs.
  while (!server_->is_running()) std::this_thread::yield();
}

HttpServer::~HttpServer() {
  server_->stop();
  thread_.join();
}

}  // namespace revisit::server
