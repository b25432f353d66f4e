#include "proto/channel.h"

#include <grpcpp/client_context.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "proto/grpc_runtime.h"
#include "proto/names.h"

namespace revisit::proto {
namespace {

using Credentials = std::shared_ptr<grpc::ChannelCredentials>;

// Nothing for an empty path. `label` is the end of a PEM block's, such as "CERTIFICATE".
Result<std::string> ReadPem(const std::string& path, const std::string& label) {
  if (path.empty()) return std::string();
  std::ostringstream text;
  const std::ifstream file(path);
  if (!file) return InvalidArgument("cannot read " + path);
  text << file.rdbuf();
  if (text.view().find(label + "-----") != std::string_view::npos) return text.str();
  return InvalidArgument(path + " holds no " + label + " in PEM form");
}

Result<Credentials> CredentialsOf(const std::optional<TlsOptions>& tls) {
  if (!tls) return grpc::InsecureChannelCredentials();
  if (tls->certificate_file.empty() != tls->key_file.empty()) {
    return InvalidArgument("a client's certificate and its key go together");
  }
  grpc::SslCredentialsOptions pem;
  REVISIT_ASSIGN(pem.pem_root_certs, ReadPem(tls->ca_file, "CERTIFICATE"));
  REVISIT_ASSIGN(pem.pem_cert_chain, ReadPem(tls->certificate_file, "CERTIFICATE"));
  REVISIT_ASSIGN(pem.pem_private_key, ReadPem(tls->key_file, "PRIVATE KEY"));
  return grpc::SslCredentials(pem);
}

}  // namespace

Result<std::shared_ptr<grpc::Channel>> OpenChannel(const std::string& server,
                                                   const std::optional<TlsOptions>& tls) {
  KeepGrpcStarted();
  REVISIT_ASSIGN(const Credentials credentials, CredentialsOf(tls));
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // It would be used even for loopback.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);     // We retry, so gRPC need keep no copies.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 30'000);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 3000);
  arguments.SetMaxReceiveMessageSize(-1);  // A worker gets each scan whole.
  return grpc::CreateCustomChannel(server, credentials, arguments);
}

Status CheckTlsOptions(const std::optional<TlsOptions>& tls) {
  KeepGrpcStarted();
  return CredentialsOf(tls).status();
}

Status CheckSendable(const std::string& token) {
  if (std::ranges::all_of(token, [](char byte) { return byte > ' ' && byte <= '~'; })) return {};
  return InvalidArgument("the token has a space or another character that no token has");
}

void AddHeaders(grpc::ClientContext& context, const std::string& site, const std::string& token) {
  if (!site.empty()) context.AddMetadata(kSiteMetadataKey, PercentEncode(site));
  if (!token.empty()) context.AddMetadata("authorization", "Bearer " + token);
}

}  // namespace revisit::proto
