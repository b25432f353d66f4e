#pragma once

#include <string>
#include <string_view>

namespace revisit::report {

std::string Base64(std::string_view bytes);

}  // namespace revisit::report
