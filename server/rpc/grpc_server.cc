#include "server/rpc/grpc_server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>

#include "proto/grpc_runtime.h"
#include "server/rpc/listener.h"
#include "server/rpc/service.h"
#include "storage/database/files.h"

namespace revisit::server {
namespace {

void ConfigureTransport(grpc::ServerBuilder& builder, const Limits& limits) {
  // Robots vanish without closing their connections. Both sides ping to find out.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 10'000);
  // Left alone, gRPC widens each stream's window until it holds whole batches that the disk is not
  // ready for. This much fills a link of 80 Mbit/s with a round trip of 100 ms.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES, 1 << 20);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_FRAME_SIZE, 1 << 20);
  // Each open call holds a thread. gRPC refuses calls beyond these in a way that clients do not
  // wait out and that nothing counts, so the server's own limit must come well before.
  constexpr int kSpareThreads = 1024;
  constexpr size_t kBufferBytes = size_t{1} << 30;
  builder.SetResourceQuota(grpc::ResourceQuota()
                               .SetMaxThreads(static_cast<int>(limits.open_calls) + kSpareThreads)
                               .Resize(kBufferBytes));
  // Threads beyond this many idle ones exit, and starting one anew for each call is slow.
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, 8);
}

Result<std::shared_ptr<grpc::ServerCredentials>> CredentialsOf(const TlsFiles& tls) {
  if (!tls.on()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options;
  auto& own = options.pem_key_cert_pairs.emplace_back();
  REVISIT_ASSIGN(own.cert_chain, storage::ReadFile(tls.certificate));
  REVISIT_ASSIGN(own.private_key, storage::ReadFile(tls.key));
  if (!tls.client_ca.empty()) {
    REVISIT_ASSIGN(options.pem_root_certs, storage::ReadFile(tls.client_ca));
    options.client_certificate_request = GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  }
  return grpc::SslServerCredentials(options);
}

}  // namespace

struct GrpcServer::State {
  Service service;
  WorkService work;
  std::unique_ptr<grpc::Server> server;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor;
  std::unique_ptr<Listener> listener;
  std::string address;
};

Result<std::unique_ptr<GrpcServer>> GrpcServer::Start(const std::string& address,
                                                      const TlsFiles& tls, const Backend& backend) {
  proto::KeepGrpcStarted();
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  std::unique_ptr<State> state(new State{Service(backend), WorkService(backend)});
  grpc::ServerBuilder builder;
  ConfigureTransport(builder, backend.quotas.limits());
  REVISIT_ASSIGN(const auto credentials, CredentialsOf(tls));
  REVISIT_ASSIGN(state->listener, Listener::Open(address));
  state->acceptor = builder.experimental().AddExternalConnectionAcceptor(
      grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD, credentials);
  builder.RegisterService(&state->service);
  builder.RegisterService(&state->work);
  state->server = builder.BuildAndStart();
  if (!state->server) return Unavailable("cannot serve gRPC on " + address);

  state->server->GetHealthCheckService()->SetServingStatus(v1::Revisit::service_full_name(), true);
  state->address = state->listener->address();
  const auto take = [&acceptor = *state->acceptor](int listener_fd, int fd) {
    grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters connection{
        .listener_fd = listener_fd, .fd = fd};
    acceptor.HandleNewConnection(&connection);
  };
  state->listener->Start(take, [&metrics = backend.metrics] { metrics.CountTurnedAway(); });
  return std::unique_ptr<GrpcServer>(new GrpcServer(std::move(state)));
}

GrpcServer::GrpcServer(std::unique_ptr<State> state) : state_(std::move(state)) {}

GrpcServer::~GrpcServer() {
  state_->listener.reset();
  state_->server->Shutdown(std::chrono::system_clock::now() + std::chrono::seconds(1));
}

void GrpcServer::AnnounceHealth(bool healthy) {
  state_->server->GetHealthCheckService()->SetServingStatus(healthy);
}

void GrpcServer::AnnounceStop() { state_->server->GetHealthCheckService()->Shutdown(); }

const std::string& GrpcServer::address() const { return state_->address; }

}  // namespace revisit::server
