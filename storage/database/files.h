#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "algorithms/model/status.h"

// The few files that are read and written without RocksDB.
namespace revisit::storage {

// The failure that errno stands for, as in "cannot open FILE: Permission denied".
Status FileFailure(std::string_view action, const std::filesystem::path& path);

// A file or folder that is open for reading. It stays readable even if it is deleted.
class File {
 public:
  static Result<File> Open(const std::filesystem::path& path);
  File(File&& other) noexcept : path_(std::move(other.path_)), fd_(std::exchange(other.fd_, -1)) {}
  ~File();

  const std::filesystem::path& path() const { return path_; }
  int fd() const { return fd_; }

  // Makes a new file with what this one holds now, and syncs it.
  Status CopyTo(const std::filesystem::path& target) const;

 private:
  friend Status ReplaceFile(const std::filesystem::path& path, std::string_view bytes);

  File(std::filesystem::path path, int fd) : path_(std::move(path)), fd_(fd) {}
  static Result<File> Create(const std::filesystem::path& path);

  std::filesystem::path path_;
  int fd_;
};

Result<std::string> ReadFile(const std::filesystem::path& path);

// A text that changes whenever the file does. Empty if there is no such file.
std::string RevisionOf(const std::filesystem::path& path);

// A crash leaves the old content or the new. A new file is for its owner alone, and an old one
// keeps its owner and mode.
Status ReplaceFile(const std::filesystem::path& path, std::string_view bytes);

// Makes the names in a folder survive a power cut.
Status SyncFolder(const std::filesystem::path& folder);

// Fails with kInvalidArgument unless the folder is empty or does not exist.
Status CheckUnused(const std::filesystem::path& folder);

}  // namespace revisit::storage
