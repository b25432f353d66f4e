#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

#include "algorithms/model/status.h"

namespace YAML {  // NOLINT(readability-identifier-naming)
class Node;
}

namespace revisit::formats {

// The top-level values of a YAML file, which may be in OpenCV's dialect.
class YamlFile {
 public:
  static Result<YamlFile> Parse(std::string bytes);

  // The first of these keys that has a value, or else the first.
  std::string KeyAmong(std::initializer_list<const char*> keys) const;
  bool Has(const std::string& key) const;

  std::string Word(const std::string& key) const;  // In lower case. Empty if there is none.

  // Of one number, a list, a list of rows, or a matrix with its numbers under "data".
  Result<std::vector<double>> Numbers(const std::string& key, size_t fewest, size_t most) const;

 private:
  YAML::Node At(const std::string& key) const;

  std::shared_ptr<const YAML::Node> root_;
};

}  // namespace revisit::formats
