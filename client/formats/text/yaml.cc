#include "client/formats/text/yaml.h"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <sstream>

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// OpenCV's first line is not YAML, and nor are tabs or the free text of many a "comment". The
// lines keep their numbers.
std::string WithoutDialect(std::string text) {
  std::ranges::replace(text, '\t', ' ');
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  std::istringstream lines(text);
  std::string kept;
  for (std::string line; std::getline(lines, line); kept += '\n') {
    if (!line.starts_with("%YAML") && !line.starts_with("comment:")) kept += line;
  }
  return kept;
}

// Aliases let a small file nest without end, so the depth and the count are bounded.
bool AppendYamlNumbers(const YAML::Node& node, int depth, size_t most,
                       std::vector<double>& numbers) {
  if (!node.IsDefined() || depth < 0 || numbers.size() > most) return false;
  if (node.IsMap()) return AppendYamlNumbers(node["data"], depth - 1, most, numbers);
  if (node.IsSequence()) {
    return node.size() <= most && std::all_of(node.begin(), node.end(), [&](const auto& one) {
             return AppendYamlNumbers(one, depth - 1, most, numbers);
           });
  }
  const std::optional<double> number = ParseNumber(node.Scalar());
  if (number) numbers.push_back(*number);
  return number.has_value();
}

}  // namespace

Result<YamlFile> YamlFile::Parse(std::string bytes) {
  YamlFile file;
  try {
    file.root_ =
        std::make_shared<YAML::Node>(YAML::Load(WithoutDialect(DecodeText(std::move(bytes)))));
  } catch (const YAML::Exception& error) {
    return InvalidArgument(
        fmt::format("line {}: it is not YAML: {}", error.mark.line + 1, Excerpt(error.msg)));
  }
  if (!file.root_->IsMap()) return InvalidArgument("it is not YAML with keys and values");
  return file;
}

YAML::Node YamlFile::At(const std::string& key) const { return (*root_)[key]; }

bool YamlFile::Has(const std::string& key) const {
  return At(key).IsDefined() && !At(key).IsNull();
}

std::string YamlFile::KeyAmong(std::initializer_list<const char*> keys) const {
  const auto* found = std::ranges::find_if(keys, [&](const char* key) { return Has(key); });
  return found == keys.end() ? *keys.begin() : *found;
}

std::string YamlFile::Word(const std::string& key) const {
  return Has(key) ? Lower(At(key).Scalar()) : "";
}

Result<std::vector<double>> YamlFile::Numbers(const std::string& key, size_t fewest,
                                              size_t most) const {
  constexpr int kDeepest = 3;
  if (!Has(key)) return InvalidArgument(key + ": it is missing");
  std::vector<double> numbers;
  if (AppendYamlNumbers(At(key), kDeepest, most, numbers) && numbers.size() >= fewest &&
      numbers.size() <= most) {
    return numbers;
  }
  return InvalidArgument(fewest == most
                             ? fmt::format("{}: it must hold {} numbers", key, most)
                             : fmt::format("{}: it must hold {} to {} numbers", key, fewest, most));
}

}  // namespace revisit::formats
