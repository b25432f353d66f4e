#pragma once

#include <string>
#include <vector>

#include "client/formats/text/files.h"

namespace revisit::formats {

// In the folder's order. A file's name is the part of it that the pattern's star stands for.
struct MatchedFiles {
  std::vector<std::string> names;
  std::vector<std::filesystem::path> paths;

  // For each wanted name, the file that has it.
  std::vector<std::optional<std::filesystem::path>> Named(
      const std::vector<std::string>& wanted) const;
};

// A pattern is in lower case and has one star, as "depth/*.png" and "*/cloud.pcd" do. Braces list
// alternatives, as in "*.{png,jpg}", and the first that matches anything is taken.
MatchedFiles MatchFiles(const Folder& folder, std::string_view pattern);

}  // namespace revisit::formats
