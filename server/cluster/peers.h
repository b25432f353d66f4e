#pragma once

#include <map>
#include <memory>
#include <string>

#include "proto/channel.h"
#include "revisit/v1/site.pb.h"

namespace revisit::server {

// The other shards. Safe to call from many threads.
class Peers {
 public:
  // `addresses` are by shard.
  static Result<Peers> Open(const std::map<std::string, std::string>& addresses,
                            const std::optional<proto::TlsOptions>& tls);

  // Asks them all at once, with the caller's token. The replies are by shard.
  std::map<std::string, Result<v1::ListSitesResponse>> ListSites(v1::ListSitesRequest request,
                                                                 const std::string& token) const;

 private:
  std::map<std::string, std::shared_ptr<grpc::Channel>> channels_;
};

}  // namespace revisit::server
