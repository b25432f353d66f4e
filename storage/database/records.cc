#include "storage/database/records.h"

#include <fmt/format.h>

#include <charconv>

#include "proto/names.h"

namespace revisit::storage {
namespace {

constexpr int kDefaultPageSize = 100;
constexpr int kMaxPageSize = 1000;
constexpr size_t kMaxPageBytes = 2 << 20;  // Half of what a gRPC client accepts by default.

}  // namespace

std::string TokenOfKey(std::string_view key) {
  std::string token;
  for (const char byte : key) token += fmt::format("{:02x}", static_cast<uint8_t>(byte));
  return token;
}

Result<std::string> KeyOfToken(const std::string& token, const std::string& prefix) {
  std::string key;
  for (size_t at = 0; at + 2 <= token.size(); at += 2) {
    uint8_t byte = 0;
    std::from_chars(&token[at], &token[at + 2], byte, 16);
    key += static_cast<char>(byte);
  }
  if (token.empty() || (TokenOfKey(key) == token && key.starts_with(prefix))) return key;
  return InvalidArgument("page_token: does not come from this list");
}

Result<int> PageSize(const PageRequest& page) {
  if (page.size < 0) return InvalidArgument("page_size: must not be negative");
  return page.size == 0 ? kDefaultPageSize : std::min(page.size, kMaxPageSize);
}

Result<std::string> WalkPage(const Store& store, const std::string& prefix,
                             const std::string& after, const PageRequest& page,
                             const std::function<Status(std::string_view)>& take) {
  REVISIT_ASSIGN(int room, PageSize(page));
  REVISIT_ASSIGN(std::string last_key, KeyOfToken(page.token, prefix));
  const std::string start = std::max(last_key, after);
  size_t bytes = 0;
  bool more = false;
  const auto visit = [&](std::string_view key, std::string_view value) -> Result<bool> {
    more = room-- == 0 || bytes > kMaxPageBytes;
    if (more) return false;
    REVISIT_TRY(take(value));
    bytes += value.size();
    last_key = key;
    return true;
  };
  REVISIT_TRY(store.database().Walk(Family::kRecords, prefix, start, visit));
  return more ? TokenOfKey(last_key) : std::string();
}

Status NoSuch(std::string_view field, std::string_view kind, std::string_view name) {
  REVISIT_TRY(proto::ValidateName(name).Within(field));
  return NotFound(fmt::format("{}: there is no {} {}", field, kind, proto::Quoted(name)));
}

}  // namespace revisit::storage
