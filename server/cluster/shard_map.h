#pragma once

#include <map>
#include <mutex>
#include <string>

#include "algorithms/model/status.h"

namespace revisit::server {

// Which shard each site lives on. It follows the map file that HAProxy routes by, so an edit holds
// from the next call on. Safe to call from many threads.
class ShardMap {
 public:
  // With no file there are no shards, and every site is this server's.
  ShardMap(std::string file, std::string own_shard)
      : file_(std::move(file)), own_shard_(std::move(own_shard)) {}

  const std::string& own_shard() const { return own_shard_; }

  // Fails with kInvalidArgument, naming the line at fault. The last good map then stays in use.
  Status Refresh();

  // Fails with kFailedPrecondition for another shard's site, and with kUnavailable for one that is
  // being moved.
  Status CheckOwn(const std::string& site);

 private:
  const std::string file_;
  const std::string own_shard_;

  std::mutex mutex_;
  std::optional<std::string> revision_;  // Of the file, when it was last read.
  Status read_;
  std::map<std::string, std::string> shards_;  // By percent-encoded site, or "*" for the rest.
};

// A shard's name is part of the names of HAProxy's backends.
Status ValidateShardName(const std::string& name);

}  // namespace revisit::server
