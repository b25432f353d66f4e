#pragma once

#include <map>
#include <string>
#include <vector>

namespace revisit {

// Options by name, with their values as a user types them after --set.
using Settings = std::map<std::string, std::string>;

enum class OptionType { kNumber, kInteger, kFlag, kChoice };

// What a detector tells its users about one option.
struct OptionSpec {
  std::string name;
  OptionType type = OptionType::kNumber;
  std::string unit;  // Empty if it has none.
  std::string meaning;
  std::string default_value;
  double min = 0;  // The range of a number or an integer, both ends included.
  double max = 0;
  std::vector<std::string> choices;
};

}  // namespace revisit
