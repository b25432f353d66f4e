#include "proto/names.h"

#include "algorithms/model/text.h"

namespace revisit::proto {

Status ValidateName(std::string_view name) {
  if (name.empty()) return InvalidArgument("must not be empty");
  if (name.size() > kMaxNameBytes) {
    return InvalidArgument("must be at most " + std::to_string(kMaxNameBytes) + " bytes long");
  }
  return IsUtf8(name) ? Status() : InvalidArgument(Quoted(name) + " is not UTF-8 text");
}

std::string Quoted(std::string_view name) { return QuotedName(name); }

std::string PercentEncode(std::string_view text) {
  constexpr std::string_view kUnreserved =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~";
  constexpr char kHex[] = "0123456789ABCDEF";
  std::string encoded;
  for (const char byte : text) {
    if (kUnreserved.find(byte) != std::string_view::npos) {
      encoded += byte;
    } else {
      encoded += {'%', kHex[(byte >> 4) & 15], kHex[byte & 15]};
    }
  }
  return encoded;
}

}  // namespace revisit::proto
