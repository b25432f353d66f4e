#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "algorithms/model/status.h"

// Command lines, declared as tables.
namespace revisit::server {

// Ties --NAME to the field that takes it. The field's initial value is the default, and a flag
// with a vector may be repeated.
struct Flag {
  const char* name;
  const char* value_name;  // Empty for a switch.
  std::variant<std::string*, std::vector<std::string>*, int*, bool*> field;
  const char* help;
  bool required = false;
};

// Skips argv[0]. Fails with kInvalidArgument, naming the flag. With --help, none is required.
Status ParseFlagTable(const std::vector<Flag>& flags, int argc, char* const* argv);

// One line for each.
std::string DescribeFlags(const std::vector<Flag>& flags);

Result<int> ParseCount(std::string_view text, int max);

}  // namespace revisit::server
