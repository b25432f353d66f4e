#include "storage/database/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

namespace revisit::storage {

Status FileFailure(std::string_view action, const std::filesystem::path& path) {
  const int error = errno;
  std::string message =
      "cannot " + std::string(action) + " " + path.string() + ": " + std::strerror(error);
  if (error == ENOSPC || error == EDQUOT) return ResourceExhausted(std::move(message));
  const bool is_wrong_path =
      error == ENOENT || error == ENOTDIR || error == EISDIR || error == EACCES;
  return is_wrong_path ? InvalidArgument(std::move(message)) : Unavailable(std::move(message));
}

Result<File> File::Open(const std::filesystem::path& path) {
  const int fd = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (fd < 0) return FileFailure("open", path);
  return File(path, fd);
}

Result<File> File::Create(const std::filesystem::path& path) {
  const int fd = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (fd < 0) return FileFailure("make", path);
  return File(path, fd);
}

File::~File() {
  if (fd_ >= 0) close(fd_);
}

Status File::CopyTo(const std::filesystem::path& target) const {
  struct stat source {};
  if (fstat(fd_, &source) != 0) return FileFailure("read", path_);
  REVISIT_ASSIGN(const File copy, Create(target));
  for (off_t done = 0; done < source.st_size;) {
    const ssize_t sent = sendfile(copy.fd_, fd_, &done, source.st_size - done);
    if (sent < 0) return FileFailure("copy " + path_.string() + " to", target);
    if (sent == 0) break;
  }
  const bool kept = fchmod(copy.fd_, source.st_mode) == 0 && fsync(copy.fd_) == 0;
  return kept ? Status() : FileFailure("write", target);
}

Result<std::string> ReadFile(const std::filesystem::path& path) {
  REVISIT_ASSIGN(const File file, File::Open(path));
  std::string bytes;
  char piece[4096];
  for (ssize_t size = 0; (size = read(file.fd(), piece, sizeof(piece))) != 0;) {
    if (size < 0) return FileFailure("read", path);
    bytes.append(piece, size);
  }
  return bytes;
}

std::string RevisionOf(const std::filesystem::path& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0) return "";
  return fmt::format("{} {} {}.{}", facts.st_ino, facts.st_size, facts.st_ctim.tv_sec,
                     facts.st_ctim.tv_nsec);
}

Status ReplaceFile(const std::filesystem::path& path, std::string_view bytes) {
  const std::string draft_path = path.string() + ".new";
  unlink(draft_path.c_str());
  REVISIT_ASSIGN(const File draft, File::Create(draft_path));
  if (struct stat old{};
      stat(path.c_str(), &old) == 0 &&
      (fchown(draft.fd(), old.st_uid, old.st_gid) != 0 || fchmod(draft.fd(), old.st_mode) != 0)) {
    return FileFailure("keep the owner and mode of", path);
  }
  while (!bytes.empty()) {
    const ssize_t written = write(draft.fd(), bytes.data(), bytes.size());
    if (written < 0) return FileFailure("write", path);
    bytes.remove_prefix(written);
  }
  if (fsync(draft.fd()) != 0 || rename(draft_path.c_str(), path.c_str()) != 0) {
    return FileFailure("write", path);
  }
  return SyncFolder(absolute(path).parent_path());
}

Status SyncFolder(const std::filesystem::path& folder) {
  REVISIT_ASSIGN(const File opened, File::Open(folder));
  return fsync(opened.fd()) == 0 ? Status() : FileFailure("sync", folder);
}

Status CheckUnused(const std::filesystem::path& folder) {
  std::error_code error;
  if (!exists(folder, error) || (is_directory(folder, error) && is_empty(folder, error))) return {};
  return InvalidArgument(folder.string() + " must be a new or empty folder");
}

}  // namespace revisit::storage
