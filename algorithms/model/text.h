#pragma once

#include <string>
#include <string_view>

namespace revisit {

bool IsUtf8(std::string_view text);

// The text with control characters and stray bytes written as \xNN, so that it is valid UTF-8,
// stays on one line and cannot steer a terminal.
std::string Printable(std::string_view text);

// A name in quotes, fit for a message. It is cut at 200 bytes, which no valid name passes.
std::string QuotedName(std::string_view name);

}  // namespace revisit
