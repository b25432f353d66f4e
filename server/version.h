#pragma once

namespace revisit::server {

inline constexpr char kVersion[] = REVISIT_VERSION;

}  // namespace revisit::server
