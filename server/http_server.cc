#include "server/http_server.h"

#include <httplib.h>
#undef _res  // A macro of <resolv.h>, and a name that Eigen uses.

#include "server/flags.h"

namespace revisit::server {
namespace {

void AddRoutes(httplib::Server& server, Metrics& metrics, const storage::Database& database) {
  server.Get("/metrics", [&](const httplib::Request&, httplib::Response& response) {
    response.set_content(metrics.Render(database), "text/plain; version=0.0.4; charset=utf-8");
  });
  server.Get("/healthz", [&](const httplib::Request&, httplib::Response& response) {
    const bool healthy = database.writable();
    response.status = healthy ? 200 : 503;
    response.set_content(healthy ? "ok\n" : "the store cannot be written\n", "text/plain");
  });
}

}  // namespace

Result<std::unique_ptr<HttpServer>> HttpServer::Start(const std::string& address, Metrics& metrics,
                                                      const storage::Database& database) {
  REVISIT_ASSIGN(HostPort place, ParseHostPort(address));
  auto server = std::make_unique<httplib::Server>();
  AddRoutes(*server, metrics, database);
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
