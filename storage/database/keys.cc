#include "storage/database/keys.h"

namespace revisit::storage::keys {
namespace {

// FNV-1a. A layer's record holds its options in full, so a collision costs only a rebuild.
uint64_t HashOptions(Text options) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : options) hash = (hash ^ static_cast<uint8_t>(byte)) * 0x100000001b3;
  return hash;
}

}  // namespace

std::string Part(Text text) {
  std::string part;
  for (const char byte : text) {
    part += byte;
    if (byte == '\0') part += '\xff';
  }
  return part += {'\0', '\x01'};
}

std::string Part(uint64_t number) {
  std::string part;
  for (int shift = 56; shift >= 0; shift -= 8) part += static_cast<char>(number >> shift);
  return part;
}

std::string Layer(Text site, Text uid, Text method, int version, Text options) {
  return Layers(site, uid) + Part(method) + Part(static_cast<uint64_t>(version)) +
         Part(HashOptions(options));
}

}  // namespace revisit::storage::keys
