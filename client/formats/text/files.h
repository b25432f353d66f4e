#pragma once

#include <filesystem>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/model/status.h"

// The only code that touches the disk. Every failure names the path.
namespace revisit::formats {

// The first `max_bytes` of a regular file.
Result<std::string> ReadFile(const std::filesystem::path& path, size_t max_bytes = SIZE_MAX);

// Reads a file and hands its bytes to a parser that returns a Result.
template <typename Parser>
auto ParseFile(const std::filesystem::path& path, Parser parse) -> decltype(parse(std::string())) {
  REVISIT_ASSIGN(std::string bytes, ReadFile(path));
  auto parsed = parse(std::move(bytes));
  if (!parsed.ok()) return parsed.status().Within(path.string());
  return parsed;
}

bool Exists(const std::filesystem::path& path);

// Makes the folders above the file too. A reader sees the old content or the new, never a part.
Status WriteFile(const std::filesystem::path& path, std::string_view bytes);

// The entries of one folder, less the hidden ones, in the order that people expect: "scan9" comes
// before "Scan10".
class Folder {
 public:
  static Result<Folder> List(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }
  const std::vector<std::filesystem::path>& entries() const { return entries_; }

  // The first of these lower-case names that the folder holds, in any letter case. A name may lead
  // through folders, as "intrinsic/depth.txt" does.
  std::optional<std::filesystem::path> Find(std::initializer_list<std::string_view> names) const;

 private:
  std::filesystem::path path_;
  std::vector<std::filesystem::path> entries_;
  std::map<std::string, size_t, std::less<>> index_of_name_;
};

}  // namespace revisit::formats
