#pragma once

#include <string_view>
#include <vector>

namespace revisit::formats {

// The numbers that follow the first line to start with `key`, up to the next word. They may be on
// the same line, after a colon or an equals sign, or on the next ones. They point into `text`.
std::vector<std::string_view> FieldsAfterKey(std::string_view text, std::string_view key);
std::vector<double> NumbersAfterKey(std::string_view text, std::string_view key);

}  // namespace revisit::formats
