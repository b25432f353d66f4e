#include "client/formats/text/files.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

std::string LastError() { return std::generic_category().message(errno); }

// A key whose byte order is the natural order: each run of digits follows its own length. Digits
// after a decimal point are left as they are, so that the stamp 1.25 comes before 1.5.
std::string NaturalKey(std::string_view name) {
  constexpr std::string_view kDigits = "0123456789";
  std::string key;
  for (size_t at = 0; at < name.size();) {
    const size_t end = std::min(name.find_first_not_of(kDigits, at), name.size());
    if (end == at) {
      key += name[at++];
      continue;
    }
    std::string_view digits = name.substr(at, end - at);
    const bool is_fraction = at >= 2 && name[at - 1] == '.' && IsDigit(name[at - 2]);
    if (!is_fraction) {
      digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
      key += {'0', static_cast<char>('0' + digits.size() / 10),
              static_cast<char>('0' + digits.size() % 10)};
    }
    key += digits;
    at = end;
  }
  return Lower(key);
}

}  // namespace

Result<std::string> ReadFile(const std::filesystem::path& path, size_t max_bytes) {
  std::error_code error;
  const size_t size = std::filesystem::file_size(path, error);  // Fails on pipes and folders too.
  if (error) return InvalidArgument(path.string() + ": cannot be read: " + error.message());
  std::ifstream file(path, std::ios::binary);
  std::string bytes(std::min(size, max_bytes), '\0');
  if (!file.read(bytes.data(), std::ssize(bytes))) {
    return InvalidArgument(path.string() + ": cannot be read: " + LastError());
  }
  return bytes;
}

bool Exists(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::exists(path, error);
}

Status WriteFile(const std::filesystem::path& path, std::string_view bytes) {
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (error) return InvalidArgument(path.string() + ": cannot be written: " + error.message());

  const auto partial = path.parent_path() / ("." + path.filename().string() + ".partial");
  std::ofstream file(partial, std::ios::binary);
  if (!file) return InvalidArgument(path.string() + ": cannot be written: " + LastError());
  file.write(bytes.data(), std::ssize(bytes));
  file.close();
  if (file) std::filesystem::rename(partial, path, error);
  if (file && !error) return {};

  const std::string cause = error ? error.message() : LastError();
  std::filesystem::remove(partial, error);
  return Internal(path.string() + ": cannot be written: " + cause);
}

Result<Folder> Folder::List(const std::filesystem::path& path) {
  std::vector<std::pair<std::string, std::string>> keys_and_names;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(path, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (!name.starts_with('.')) keys_and_names.emplace_back(NaturalKey(name), name);
  }
  if (error) return InvalidArgument(path.string() + ": cannot be listed: " + error.message());
  std::ranges::sort(keys_and_names);

  Folder folder;
  folder.path_ = path;
  for (const auto& [key, name] : keys_and_names) {
    folder.index_of_name_.emplace(Lower(name), folder.entries_.size());
    folder.entries_.push_back(path / name);
  }
  return folder;
}

std::optional<std::filesystem::path> Folder::Find(
    std::initializer_list<std::string_view> names) const {
  for (const std::string_view name : names) {
    const size_t slash = name.find('/');
    const auto found = index_of_name_.find(name.substr(0, slash));
    if (found == index_of_name_.end()) continue;
    if (slash == std::string_view::npos) return entries_[found->second];
    const Result<Folder> inner = List(entries_[found->second]);
    if (auto path = inner.ok() ? inner->Find({name.substr(slash + 1)}) : std::nullopt) return path;
  }
  return std::nullopt;
}

}  // namespace revisit::formats
