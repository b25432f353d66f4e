#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "storage/database/store.h"

namespace revisit::storage {

struct Damage {
  std::string what;  // Such as "site 'depot', session 'monday', scan 7".
  std::string cause;
  std::string layer_key;  // Only for a layer, which can be dropped and is then rebuilt.
};

struct CheckReport {
  int64_t sites = 0;
  int64_t sessions = 0;
  int64_t scans = 0;
  int64_t layers = 0;
  std::vector<Damage> damage;
};

// Reads the whole store, which verifies its checksums, and sees that each session has its scans
// and each layer its records.
CheckReport CheckStore(const Store& store);

}  // namespace revisit::storage
