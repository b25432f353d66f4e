#pragma once

#include <string>
#include <vector>

#include "client/formats/layouts/file_pattern.h"

namespace revisit::formats {

// The point files of a folder that are its scans.
struct CloudFiles {
  std::string layout = "clouds";
  MatchedFiles clouds;
  bool is_map = false;                // There are no scans, and the one file is their map.
  std::vector<std::string> left_out;  // Point files that are no scans, such as a map.

  MatchedFiles own_poses;  // If each scan has a pose file, by the same names.
  std::string_view pose_key;
  bool are_submaps = false;  // Each merges scans from several places.
};

// The scans may be in the folder, in one below it, or each in one of its own. `not_a_scan` is the
// pose file that the user named.
CloudFiles FindCloudFiles(const Folder& folder,
                          const std::optional<std::filesystem::path>& not_a_scan = {});

}  // namespace revisit::formats
