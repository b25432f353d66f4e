#include "server/access/token_file.h"

#include <sys/file.h>

#include <nlohmann/json.hpp>

#include "proto/names.h"
#include "storage/database/files.h"

namespace revisit::server {
namespace {

using Json = nlohmann::json;

Json DocumentOf(const std::vector<TokenEntry>& entries) {
  Json tokens = Json::array();
  for (const auto& [caller, hash, create_time] : entries) {
    tokens.push_back({{"name", caller.name},
                      {"role", NameOf(caller.role)},
                      {"sites", caller.sites},
                      {"sha256", hash},
                      {"create_time", create_time}});
  }
  return {{"tokens", tokens}};
}

// Throws if a key is missing or of another type. Above all, "sites" has no default.
Result<TokenEntry> EntryOf(const Json& token) {
  TokenEntry entry{.caller = {.name = token.at("name"), .sites = token.at("sites")},
                   .hash = token.at("sha256"),
                   .create_time = token.at("create_time")};
  REVISIT_TRY(proto::ValidateName(entry.caller.name).Within("name"));
  REVISIT_ASSIGN(entry.caller.role, ParseRole(token.at("role").get<std::string>()));
  std::ranges::sort(entry.caller.sites);
  return entry;
}

Result<std::vector<TokenEntry>> ParseTokens(const std::string& text) {
  std::vector<TokenEntry> entries;
  if (text.empty()) return entries;
  try {
    for (const Json& token : Json::parse(text).at("tokens").get<Json::array_t>()) {
      REVISIT_ASSIGN(entries.emplace_back(), EntryOf(token));
    }
  } catch (const Json::parse_error& error) {
    // Its own message quotes the file, which by mistake may be one that holds a secret.
    return InvalidArgument("it is not JSON, at byte " + std::to_string(error.byte));
  } catch (const Json::exception& error) {
    return InvalidArgument(error.what());
  }
  return entries;
}

}  // namespace

Result<std::vector<TokenEntry>> ReadTokenFile(const std::filesystem::path& file) {
  REVISIT_ASSIGN(const std::string text, storage::ReadFile(file));
  Result<std::vector<TokenEntry>> entries = ParseTokens(text);
  REVISIT_TRY(entries.status().Within(file.string() + " is not a file of tokens"));
  return entries;
}

Status EditTokenFile(const std::filesystem::path& file,
                     const std::function<Status(std::vector<TokenEntry>&)>& edit) {
  const std::filesystem::path real = std::filesystem::weakly_canonical(absolute(file));
  // The lock is on the folder, since the file gets replaced.
  REVISIT_ASSIGN(const storage::File folder, storage::File::Open(real.parent_path()));
  if (flock(folder.fd(), LOCK_EX) != 0) return storage::FileFailure("lock", real.parent_path());

  std::vector<TokenEntry> entries;
  if (std::filesystem::exists(real)) {
    REVISIT_ASSIGN(entries, ReadTokenFile(file));
  }
  REVISIT_TRY(edit(entries));
  return storage::ReplaceFile(real, DocumentOf(entries).dump(2) + "\n");
}

std::string TokensAsJson(const std::vector<TokenEntry>& entries) {
  Json document = DocumentOf(entries);
  for (Json& token : document["tokens"]) token.erase("sha256");
  return document.dump(2) + "\n";
}

}  // namespace revisit::server
