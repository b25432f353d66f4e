#pragma once

#include <string>
#include <string_view>

#include "algorithms/model/status.h"

namespace revisit::proto {

inline constexpr size_t kMaxNameBytes = 200;

// The metadata key under which a call names its site, for a proxy to route by.
inline constexpr char kSiteMetadataKey[] = "revisit-site";

// The name of a site, session, robot or sensor is any UTF-8 text of 1 to kMaxNameBytes.
Status ValidateName(std::string_view name);

// The name in quotes, fit for a message.
std::string Quoted(std::string_view name);

// Writes every byte but ASCII letters, digits and "-._~" as %XX.
std::string PercentEncode(std::string_view text);

}  // namespace revisit::proto
