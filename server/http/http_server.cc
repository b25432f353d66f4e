#include "server/http/http_server.h"

#include <httplib.h>
#undef _res  // A macro of <resolv.h>, and a name that Eigen uses.

#include "server/commands/address.h"
#include "server/http/routes.h"
#include "server/telemetry/metric_registry.h"

namespace revisit::server {
namespace {

// Paths that need neither a token nor a client's certificate.
bool IsOpenToAll(const std::string& path) { return path == "/healthz" || path == "/metrics"; }

void AddRoutes(httplib::Server& server, const Backend& backend) {
  server.Get("/metrics", [backend](const httplib::Request&, httplib::Response& response) {
    response.set_content(backend.metrics.Render(backend.store), kMetricsMediaType);
  });
  server.Get("/healthz", [backend](const httplib::Request&, httplib::Response& response) {
    const Status health = backend.store.database().Health();
    response.status = health.ok() ? 200 : 503;
    // The cause may name files, so it goes only to the log.
    const bool is_full = health.code() == StatusCode::kResourceExhausted;
    response.set_content(health.ok() ? "ok\n"
                         : is_full   ? "the disk is full\n"
                                     : "the store cannot be written\n",
                         "text/plain");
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
void GuardRoutes(httplib::Server& server, bool needs_certificate, Authenticator& authenticator) {
  using RayOutcome = httplib::Server::HandlerResponse;
  server.set_pre_routing_handler([needs_certificate, &authenticator](
                                     const httplib::Request& request, httplib::Response& response) {
    const Status known = Authenticate(request, needs_certificate, authenticator);
    if (known.ok()) return RayOutcome::Unhandled;
    RespondWithFailure(known, response);
    response.set_header("WWW-Authenticate", "Bearer");
    response.set_header("Connection", "close");  // The request's body has not been read.

    return RayOutcome::Handled;
  });
}

Result<std::unique_ptr<httplib::Server>> NewHttplibServer(const TlsFiles& tls) {
  if (!tls.on()) return std::make_unique<httplib::Server>();
  Status used = Internal("cannot set up OpenSSL");
  std::unique_ptr<httplib::Server> server = std::make_unique<httplib::SSLServer>(
      [&](SSL_CTX& context) { return (used = UseTlsFiles(tls, context)).ok(); });
  REVISIT_TRY(used);
  return server;
}

}  // namespace

Result<std::unique_ptr<HttpServer>> HttpServer::Start(const std::string& address,
                                                      const TlsFiles& tls, const Backend& backend) {
  REVISIT_ASSIGN(std::unique_ptr<httplib::Server> server, NewHttplibServer(tls));
  GuardRoutes(*server, !tls.client_ca.empty(), backend.authenticator);
  AddRoutes(*server, backend);
  AddWebRoutes(*server, backend, /*only_local_names=*/backend.authenticator.Authenticate("").ok());
  return Listen(address, std::move(server));
}

Result<std::unique_ptr<HttpServer>> HttpServer::StartForMetrics(
    const std::string& address, std::function<std::string()> render) {
  auto server = std::make_unique<httplib::Server>();
  server->Get("/metrics", [render = std::move(render)](const auto&, httplib::Response& response) {
    response.set_content(render(), kMetricsMediaType);
  });
  server->Get("/healthz", [](const auto&, httplib::Response& response) {
    response.set_content("ok\n", "text/plain");
  });
  return Listen(address, std::move(server));
}

Result<std::unique_ptr<HttpServer>> HttpServer::Listen(const std::string& address,
                                                       std::unique_ptr<httplib::Server> server) {
  REVISIT_ASSIGN(HostPort place, ParseHostPort(address));
  server->set_tcp_nodelay(true);
  server->set_keep_alive_max_count(1000);
  server->set_payload_max_length(1 << 20);
  server->set_keep_alive_timeout(1);  // Seconds. An idle connection delays stopping by this much.
  // The default is SO_REUSEPORT, which would let a second server share the port unnoticed.
  server->set_socket_options([](int socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
  });

  if (place.port == 0) {
    place.port = server->bind_to_any_port(place.host);
  } else if (!server->bind_to_port(place.host, place.port)) {
    place.port = -1;
  }
  if (place.port < 0) return Unavailable("cannot serve HTTP on " + address + "; is it in use?");
  return std::unique_ptr<HttpServer>(
      new HttpServer(std::move(server), WithPort(address, place.port)));
}

HttpServer::HttpServer(std::unique_ptr<httplib::Server> server, std::string address)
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
