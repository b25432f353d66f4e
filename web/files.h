#pragma once

#include <map>
#include <string_view>

namespace revisit::web {

// The files of web/page/ and of three.js, by name. They are part of the binary.
const std::map<std::string_view, std::string_view>& Files();

}  // namespace revisit::web
