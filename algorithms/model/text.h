#pragma once

#include <string>
#include <string_view>

namespace revisit {

bool IsUtf8(std::string_view text);

// The text with control characters and stray bytes written as \xNN, so that it is valid UTF-8,
// stays on one line and cannot steer a terminal.
std::string Printable(std::string_view text);

}  // namespace revisit
