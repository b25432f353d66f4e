#pragma once

#include <string>
#include <vector>

#include "algorithms/model/text.h"

namespace revisit::cli {

// Text in aligned columns. A column that holds only numbers is aligned to the right.
class Table {
 public:
  // With no headings, there is no heading line.
  explicit Table(std::vector<std::string> headings = {}) : headings_(std::move(headings)) {}

  // Cells are made Printable().
  void AddRow(std::vector<std::string> cells);

  std::string Render() const;

 private:
  std::vector<std::string> headings_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace revisit::cli
