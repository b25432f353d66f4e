#pragma once

#include <string>
#include <vector>

#include "algorithms/model/change_set.h"
#include "client/cli/printing/console.h"

namespace revisit::cli {

// Prints the change set, and writes its files unless `out_folder` is empty.
Status PrintChangeSet(const Console& console, const ChangeSet& change_set,
                      const std::string& out_folder);

// The columns that every table of changes has.
std::vector<std::string> ChangeHeadings();
std::vector<std::string> ChangeCells(const Change& change);

}  // namespace revisit::cli
