#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "algorithms/model/option_spec.h"
#include "algorithms/model/status.h"

namespace revisit {

// Ties an option to the field that holds it. An options struct lists these in a Declare() method,
// and the field's initial value is the default, so that each fact is written once.
struct Option {
  std::string name;
  std::variant<double*, int*, bool*, std::string*> field;
  std::string unit;
  double min = 0;
  double max = 0;
  std::vector<std::string> choices;  // For a string field.
  std::string meaning;
};

// Writes each setting into its field. Fails naming every setting that is unknown or out of range.
Status ApplySettings(std::span<const Option> options, const Settings& settings);

inline bool WantsPaperValues(const Settings& settings) {
  return settings.contains("preset") && settings.at("preset") == "paper";
}

// The values that the fields hold now, in the form that ApplySettings() reads.
Settings CurrentSettings(std::span<const Option> options);

// Takes the values that the fields hold now as the defaults.
std::vector<OptionSpec> DescribeOptions(std::span<const Option> options);

}  // namespace revisit
