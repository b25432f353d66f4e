#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "server/access/caller.h"

// The file that --tokens names. It is JSON, and holds no secret.
namespace revisit::server {

struct TokenEntry {
  Caller caller;
  std::string hash;
  std::string create_time;  // RFC 3339.
};

// Fails with kInvalidArgument if the file is missing or malformed.
Result<std::vector<TokenEntry>> ReadTokenFile(const std::filesystem::path& file);

// Replaces the file, or makes it, in one step. Edits from several processes take turns.
Status EditTokenFile(const std::filesystem::path& file,
                     const std::function<Status(std::vector<TokenEntry>&)>& edit);

// As the file has them, but without their hashes.
std::string TokensAsJson(const std::vector<TokenEntry>& entries);

}  // namespace revisit::server
