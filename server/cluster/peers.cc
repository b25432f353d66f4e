#include "server/cluster/peers.h"

#include <grpcpp/channel.h>

#include <future>

#include "revisit/v1/service.grpc.pb.h"

namespace revisit::server {

Result<Peers> Peers::Open(const std::map<std::string, std::string>& addresses,
                          const std::optional<proto::TlsOptions>& tls) {
  Peers peers;
  for (const auto& [shard, address] : addresses) {
    REVISIT_ASSIGN(peers.channels_[shard], proto::OpenChannel(address, tls));
  }
  return peers;
}

std::map<std::string, Result<v1::ListSitesResponse>> Peers::ListSites(
    v1::ListSitesRequest request, const std::string& token) const {
  request.set_this_shard_only(true);
  const auto ask = [&](const std::shared_ptr<grpc::Channel>& channel) {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(3));
    proto::AddHeaders(context, "", token);
    v1::ListSitesResponse reply;
    const grpc::Status status = v1::Revisit::NewStub(channel)->ListSites(&context, request, &reply);
    return status.ok() ? Result(std::move(reply))
                       : Result<v1::ListSitesResponse>(Unavailable(status.error_message()));
  };
  std::map<std::string, std::future<Result<v1::ListSitesResponse>>> pending;
  for (const auto& [shard, channel] : channels_)
    pending[shard] = std::async(std::launch::async, ask, channel);
  std::map<std::string, Result<v1::ListSitesResponse>> replies;
  for (auto& [shard, reply] : pending) replies.emplace(shard, reply.get());
  return replies;
}

}  // namespace revisit::server
