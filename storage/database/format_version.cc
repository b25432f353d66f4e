#include "storage/database/format_version.h"

#include <fmt/format.h>
#include <rocksdb/env.h>

#include "algorithms/model/text.h"
#include "storage/database/files.h"

namespace revisit::storage {
namespace {

// A crash leaves either no file or the whole of it.
rocksdb::Status WriteAtomically(const std::filesystem::path& file, const std::string& text,
                                rocksdb::Env& env) {
  const std::string draft = file.string() + ".new";
  std::unique_ptr<rocksdb::Directory> folder;
  rocksdb::Status status = rocksdb::WriteStringToFile(&env, text, draft, /*should_sync=*/true);
  if (status.ok()) status = env.RenameFile(draft, file);
  if (status.ok()) status = env.CreateDirIfMissing(file.parent_path() / kRocksFolder);
  if (status.ok()) status = env.NewDirectory(file.parent_path(), &folder);
  return status.ok() ? folder->Fsync() : status;
}

}  // namespace

std::string FormatLine() { return fmt::format("revisit store {}\n", kFormatVersion); }

Status CheckFormatVersion(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / kFormatFile;
  const Result<std::string> found = ReadFile(file);
  if (!found.ok()) {
    return FailedPrecondition(folder.string() + " is not a store: " + found.status().message());
  }
  if (*found == FormatLine()) return {};
  if (*found == kBackupsFormatLine) {
    return FailedPrecondition(folder.string() +
                              " holds backups; make a store of one with `revisit-server restore`");
  }
  return FailedPrecondition(fmt::format(
      "{} says '{}', but this server reads format {}; use the version that wrote it", file.string(),
      Printable(found->substr(0, std::min<size_t>(found->find('\n'), 40))), kFormatVersion));
}

Status EnsureFormatVersion(const std::filesystem::path& folder, rocksdb::Env& env) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    return InvalidArgument(fmt::format("cannot make {}: {}", folder.string(), error.message()));
  }
  const std::filesystem::path file = folder / kFormatFile;
  if (env.FileExists(file).IsNotFound() && env.FileExists(folder / kRocksFolder).IsNotFound()) {
    const rocksdb::Status written = WriteAtomically(file, FormatLine(), env);
    return written.ok() ? Status() : Unavailable(written.ToString());
  }
  return CheckFormatVersion(folder);
}

}  // namespace revisit::storage
