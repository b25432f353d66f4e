#pragma once

#include <string>
#include <string_view>

#include "algorithms/model/status.h"

namespace revisit::server {

// "revisit_" and 256 random bits in hexadecimal.
Result<std::string> NewToken();

// SHA-256, in hexadecimal. A token cannot be guessed, so it needs neither a salt nor a slow hash.
std::string HashOfToken(std::string_view token);

// The text with the secret part of anything that looks like a token left out.
std::string WithoutTokens(std::string text);

}  // namespace revisit::server
