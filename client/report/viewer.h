#pragma once

#include <string>

#include "algorithms/model/change_set.h"

namespace revisit::report {

// The web page's viewer with this change set in it, as HTML that needs no other file.
std::string ViewerHtml(const ChangeSet& change_set);

}  // namespace revisit::report
