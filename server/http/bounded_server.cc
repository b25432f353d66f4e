#include "server/http/bounded_server.h"

#include <thread>

namespace revisit::server {
namespace {

constexpr int kMostConnections = 256;
constexpr size_t kMostBodyBytes = 1 << 20;
constexpr size_t kMostHeadBytes = 128 << 10;
constexpr timeval kSilence = {.tv_sec = 5};

// The server starts its own threads.
class NoQueue : public httplib::TaskQueue {
 public:
  void enqueue(std::function<void()> task) override { task(); }
  void shutdown() override {}
};

// Closing a socket that has unread bytes resets it, and the client may then miss the reply.
void DiscardRest(int fd) {
  ::shutdown(fd, SHUT_WR);
  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(1);
  std::array<char, 16 << 10> rest{};
  while (std::chrono::steady_clock::now() < end && recv(fd, rest.data(), rest.size(), 0) > 0) {
  }
}

}  // namespace

Result<std::unique_ptr<BoundedServer>> BoundedServer::Make(const TlsFiles& tls) {
  std::unique_ptr<BoundedServer> server(new BoundedServer());
  if (!tls.on()) return server;
  server->tls_.reset(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  if (!server->tls_) return Internal("cannot set up OpenSSL");
  REVISIT_TRY(UseTlsFiles(tls, *server->tls_));
  return server;
}

BoundedServer::BoundedServer() {
  new_task_queue = [] { return new NoQueue(); };
  set_tcp_nodelay(true);
  set_payload_max_length(kMostBodyBytes);
  set_keep_alive_max_count(1000);
  set_keep_alive_timeout(1);  // Seconds. An idle connection delays stopping by this much.
  // The default is SO_REUSEPORT, which would let a second server share the port unnoticed.
  set_socket_options([](int fd) {
    const int on = 1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
  });
}

BoundedServer::~BoundedServer() {
  std::unique_lock lock(mutex_);
  ended_.wait(lock, [this] { return connections_ == 0; });
}

int BoundedServer::Bind(const std::string& host, int port) {
  const int bound = port == 0 ? bind_to_any_port(host) : bind_to_port(host, port) ? port : -1;
  if (bound >= 0) ::listen(svr_sock_, SOMAXCONN);  // httplib lets only five wait.
  return bound;
}

bool BoundedServer::process_and_close_socket(socket_t fd) {
  const auto serve = [this, fd] {
    ServeConnection(fd);
    close(fd);
    const std::lock_guard lock(mutex_);
    --connections_;
    ended_.notify_all();
  };
  const std::lock_guard lock(mutex_);
  try {
    if (connections_ == kMostConnections) return close(fd) == 0;
    std::thread(serve).detach();
  } catch (const std::system_error&) {  // The process may start no more threads.
    return close(fd) == 0;
  }
  ++connections_;
  return true;
}

void BoundedServer::ServeConnection(int fd) {
  for (const int timeout : {SO_RCVTIMEO, SO_SNDTIMEO})
    setsockopt(fd, SOL_SOCKET, timeout, &kSilence, sizeof(kSilence));
  const std::unique_ptr<SSL, void (*)(SSL*)> ssl(tls_ ? SSL_new(tls_.get()) : nullptr, SSL_free);
  if (tls_ && !(ssl && SSL_set_fd(ssl.get(), fd) == 1 && SSL_accept(ssl.get()) == 1)) return;
  RequestStream stream(fd, ssl.get());
  ServeRequests(stream, ssl.get());
  if (ssl) SSL_shutdown(ssl.get());
  if (stream.broken()) DiscardRest(fd);
}

void BoundedServer::ServeRequests(RequestStream& stream, const SSL* ssl) {
  const std::chrono::seconds idle(keep_alive_timeout_sec_);
  for (size_t count = 1; is_running(); ++count) {
    if (!stream.AwaitRequest(idle, kMostHeadBytes + kMostBodyBytes)) return;
    const bool is_last = count == keep_alive_max_count_ || IsCrowded();
    bool client_closes = false;
    const bool served = process_request(stream, is_last, client_closes,
                                        [&](httplib::Request& request) { request.ssl = ssl; });
    if (!served || is_last || client_closes || stream.broken()) return;
  }
}

bool BoundedServer::IsCrowded() {
  const std::lock_guard lock(mutex_);
  return connections_ > kMostConnections / 2;
}

}  // namespace revisit::server
