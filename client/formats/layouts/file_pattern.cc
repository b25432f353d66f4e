#include "client/formats/layouts/file_pattern.h"

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

MatchedFiles MatchAlternatives(const Folder& folder, std::string_view pattern, size_t open) {
  const size_t close = pattern.find('}', open);
  for (size_t at = open + 1; at < close;) {
    const size_t end = std::min(pattern.find(',', at), close);
    std::string one(pattern);
    one.replace(open, close + 1 - open, pattern.substr(at, end - at));
    if (MatchedFiles files = MatchFiles(folder, one); !files.names.empty()) return files;
    at = end + 1;
  }
  return {};
}

}  // namespace

std::vector<std::optional<std::filesystem::path>> MatchedFiles::Named(
    const std::vector<std::string>& wanted) const {
  std::map<std::string_view, size_t> index_of_name;
  for (size_t i = 0; i < names.size(); ++i) index_of_name.emplace(names[i], i);
  std::vector<std::optional<std::filesystem::path>> found(wanted.size());
  for (size_t i = 0; i < wanted.size(); ++i) {
    if (index_of_name.contains(wanted[i])) found[i] = paths[index_of_name[wanted[i]]];
  }
  return found;
}

MatchedFiles MatchFiles(const Folder& folder, std::string_view pattern) {
  constexpr size_t kNone = std::string_view::npos;
  if (const size_t open = pattern.find('{'); open != kNone)
    return MatchAlternatives(folder, pattern, open);
  const size_t star = pattern.find('*'), slash = std::min(pattern.find('/'), pattern.size());
  if (star == kNone) return {};
  if (slash < star) {
    const auto path = folder.Find({pattern.substr(0, slash)});
    if (!path) return {};
    const Result<Folder> inner = Folder::List(*path);
    return inner.ok() ? MatchFiles(*inner, pattern.substr(slash + 1)) : MatchedFiles();
  }
  const std::string_view start = pattern.substr(0, star),
                         end = pattern.substr(star + 1, slash - star - 1);
  MatchedFiles files;
  for (std::filesystem::path path : folder.entries()) {
    const std::string name = Lower(path.filename().string());
    if (name.size() < start.size() + end.size() || !name.starts_with(start) || !name.ends_with(end))
      continue;
    if (slash < pattern.size() && !Exists(path /= pattern.substr(slash + 1))) continue;
    files.names.push_back(name.substr(start.size(), name.size() - start.size() - end.size()));
    files.paths.push_back(path);
  }
  return files;
}

}  // namespace revisit::formats
