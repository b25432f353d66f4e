#include "server/access/token.h"

#include <fmt/format.h>
#include <openssl/rand.h>
#include <openssl/sha.h>

#include <array>

namespace revisit::server {
namespace {

constexpr std::string_view kTokenPrefix = "revisit_";

using Bits256 = std::array<unsigned char, SHA256_DIGEST_LENGTH>;

std::string Hexadecimal(const Bits256& bits) { return fmt::format("{:02x}", fmt::join(bits, "")); }

}  // namespace

Result<std::string> NewToken() {
  Bits256 bits;
  if (RAND_priv_bytes(bits.data(), bits.size()) != 1)
    return Unavailable("no randomness is at hand");
  return std::string(kTokenPrefix) + Hexadecimal(bits);
}

std::string HashOfToken(std::string_view token) {
  Bits256 hash;
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), hash.data());
  return Hexadecimal(hash);
}

std::string WithoutTokens(std::string text) {
  constexpr size_t kLeastSecretDigits = 16;  // A token that was cut short is hidden too.
  for (size_t at = 0; (at = text.find(kTokenPrefix, at)) != std::string::npos;) {
    at += kTokenPrefix.size();
    const size_t digits =
        std::min(text.find_first_not_of("0123456789abcdef", at), text.size()) - at;
    if (digits >= kLeastSecretDigits) text.replace(at, digits, "...");
  }
  return text;
}

}  // namespace revisit::server
