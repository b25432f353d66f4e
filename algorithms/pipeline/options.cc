#include "algorithms/pipeline/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace revisit {
namespace {

template <typename Number>
Status ParseInto(const Option& option, const std::string& text, Number* field) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, value);
  if (parsed.ec != std::errc() || parsed.ptr != end ||
      !(value >= option.min && value <= option.max)) {
    return InvalidArgument(fmt::format("must be a {}number from {} to {}",
                                       std::is_integral_v<Number> ? "whole " : "", option.min,
                                       option.max));
  }
  *field = value;
  return {};
}

Status ParseInto(const Option& /*option*/, const std::string& text, bool* field) {
  if (text != "true" && text != "false") return InvalidArgument("must be true or false");
  *field = text == "true";
  return {};
}

Status ParseInto(const Option& option, const std::string& text, std::string* field) {
  if (std::ranges::find(option.choices, text) == option.choices.end()) {
    return InvalidArgument(fmt::format("must be one of {}", fmt::join(option.choices, ", ")));
  }
  *field = text;
  return {};
}

std::string ValueText(const Option& option) {
  return std::visit([](const auto* field) { return fmt::to_string(*field); }, option.field);
}

std::string UnknownOptionMessage(std::span<const Option> options, const std::string& name) {
  std::vector<std::string> names;
  for (const Option& option : options) names.push_back(option.name);
  return fmt::format("there is no option '{}' (the options are {})", name, fmt::join(names, ", "));
}

}  // namespace

Status ApplySettings(std::span<const Option> options, const Settings& settings) {
  std::vector<std::string> faults;
  for (const auto& setting : settings) {
    const auto option = std::ranges::find(options, setting.first, &Option::name);
    if (option == options.end()) {
      faults.push_back(UnknownOptionMessage(options, setting.first));
      continue;
    }
    const Status parsed = std::visit(
        [&](auto* field) { return ParseInto(*option, setting.second, field); }, option->field);
    if (!parsed.ok()) {
      faults.push_back(
          fmt::format("{} {}, not '{}'", setting.first, parsed.message(), setting.second));
    }
  }
  return faults.empty() ? Status() : InvalidArgument(fmt::to_string(fmt::join(faults, "; ")));
}

Settings CurrentSettings(std::span<const Option> options) {
  Settings settings;
  for (const Option& option : options) settings[option.name] = ValueText(option);
  return settings;
}

std::vector<OptionSpec> DescribeOptions(std::span<const Option> options) {
  constexpr OptionType kTypeOfField[] = {OptionType::kNumber, OptionType::kInteger,
                                         OptionType::kFlag, OptionType::kChoice};
  std::vector<OptionSpec> specs;
  for (const Option& option : options) {
    specs.push_back({.name = option.name,
                     .type = kTypeOfField[option.field.index()],
                     .unit = option.unit,
                     .meaning = option.meaning,
                     .default_value = ValueText(option),
                     .min = option.min,
                     .max = option.max,
                     .choices = option.choices});
  }
  return specs;
}

}  // namespace revisit
