#pragma once

#include <memory>
#include <optional>
#include <string>

#include "algorithms/model/status.h"

namespace grpc {
class Channel;
class ClientContext;
}  // namespace grpc

// How clients, workers and other shards reach a server.
namespace revisit::proto {

// Paths of PEM files.
struct TlsOptions {
  std::string ca_file;  // Who may vouch for the server. If empty, those that the system trusts.
  // This client's own, for a server that asks for one.
  std::string certificate_file;
  std::string key_file;
};

// It connects on first use, and never retries a call by itself.
Result<std::shared_ptr<grpc::Channel>> OpenChannel(const std::string& server,
                                                   const std::optional<TlsOptions>& tls);

// Fails as OpenChannel() would.
Status CheckTlsOptions(const std::optional<TlsOptions>& tls);

// gRPC aborts on a header that it cannot send.
Status CheckSendable(const std::string& token);

// Either may be empty.
void AddHeaders(grpc::ClientContext& context, const std::string& site, const std::string& token);

}  // namespace revisit::proto
