#pragma once

#include <string>
#include <string_view>

#include "algorithms/model/change_set.h"

namespace revisit::report {

// One HTML page that loads nothing else: the viewer, or a picture and a table where no script runs.
std::string ReportPage(const ChangeSet& change_set, std::string_view overview_png,
                       std::string_view viewer_html);

}  // namespace revisit::report
