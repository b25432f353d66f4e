#include "algorithms/model/text.h"

#include <bit>
#include <cstdint>

namespace revisit {
namespace {

struct Character {
  char32_t code = 0;
  size_t bytes = 0;  // 0 if the text does not start with valid UTF-8.
};

Character FirstCharacter(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const size_t bytes = std::countl_one(lead);
  if (bytes < 2 || bytes > 4 || bytes > text.size()) return {};
  char32_t code = lead & (0x7F >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    if ((next & 0xC0) != 0x80) return {};
    code = code << 6 | (next & 0x3F);
  }
  constexpr char32_t kLeastCode[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kLeastCode[bytes] || code > 0x10FFFF || is_surrogate) return {};
  return {code, bytes};
}

}  // namespace

bool IsUtf8(std::string_view text) {
  while (!text.empty()) {
    const size_t bytes = FirstCharacter(text).bytes;
    if (bytes == 0) return false;
    text.remove_prefix(bytes);
  }
  return true;
}

std::string Printable(std::string_view text) {
  constexpr char kHex[] = "0123456789abcdef";
  std::string printable;
  while (!text.empty()) {
    const auto [code, bytes] = FirstCharacter(text);
    if (code < 0x20 || (code >= 0x7F && code < 0xA0)) {
      const auto byte = static_cast<uint8_t>(text[0]);
      printable += {'\\', 'x', kHex[byte >> 4], kHex[byte & 15]};
      text.remove_prefix(1);
    } else {
      printable += text.substr(0, bytes);
      text.remove_prefix(bytes);
    }
  }
  return printable;
}

std::string QuotedName(std::string_view name) {
  constexpr size_t kMostQuotedBytes = 200;
  return "'" + Printable(name.substr(0, kMostQuotedBytes)) + "'";
}

}  // namespace revisit
