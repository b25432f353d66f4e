// RocksDB's BackupEngine needs the process that has the database open. This works from outside, and
// on what RocksDB promises for a crash: tables and blobs never change, logs only grow, and no file
// is deleted until the manifest has let go of it.
#include "storage/whole_store/backup.h"

#include <sys/resource.h>

#include <vector>

#include "storage/database/files.h"
#include "storage/database/format_version.h"

namespace revisit::storage {
namespace {

namespace fs = std::filesystem;

struct Manifest {
  std::string current;  // The file of that name, which names the manifest.
  std::string name;
  std::string bytes;

  bool operator==(const Manifest&) const = default;
};

struct Snapshot {
  Manifest manifest;
  std::vector<File> files;
};

Result<Manifest> ReadManifest(const fs::path& folder) {
  Manifest manifest;
  REVISIT_ASSIGN(manifest.current, ReadFile(folder / "CURRENT"));
  manifest.name = fs::path(manifest.current.substr(0, manifest.current.find('\n'))).filename();
  REVISIT_ASSIGN(manifest.bytes, ReadFile(folder / manifest.name));
  return manifest;
}

Result<std::vector<File>> OpenDataFiles(const fs::path& folder) {
  std::vector<File> files;
  std::error_code error;
  for (const fs::path& path : fs::directory_iterator(folder, error)) {
    const fs::path kind = path.extension();
    if (kind != ".sst" && kind != ".blob" && kind != ".log") continue;
    Result<File> file = File::Open(path);
    if (!file.ok() && !exists(path, error)) continue;  // It was let go of earlier.
    REVISIT_TRY(file.status());
    files.push_back(*std::move(file));
  }
  if (error) return Unavailable("cannot list " + folder.string() + ": " + error.message());
  return files;
}

// If the manifest is the same before and after, the open files include all that it needs.
Result<Snapshot> TakeSnapshot(const fs::path& folder) {
  constexpr int kTries = 100;
  for (int tries = 0; tries < kTries; ++tries) {
    REVISIT_ASSIGN(Manifest before, ReadManifest(folder));
    REVISIT_ASSIGN(std::vector<File> files, OpenDataFiles(folder));
    REVISIT_ASSIGN(const Manifest after, ReadManifest(folder));
    if (before == after) return Snapshot{std::move(before), std::move(files)};
  }
  return Unavailable("the store changes too quickly to be copied; try again later");
}

// A terabyte of scans is some 16000 files.
void AllowManyOpenFiles() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

Status WriteSnapshot(const Snapshot& snapshot, const fs::path& folder) {
  for (const File& file : snapshot.files) REVISIT_TRY(file.CopyTo(folder / file.path().filename()));
  REVISIT_TRY(ReplaceFile(folder / snapshot.manifest.name, snapshot.manifest.bytes));
  return ReplaceFile(folder / "CURRENT", snapshot.manifest.current);
}

}  // namespace

Status CopyStore(const fs::path& source, const fs::path& target) {
  REVISIT_TRY(CheckFormatVersion(source));
  REVISIT_TRY(CheckUnused(target));
  AllowManyOpenFiles();
  REVISIT_ASSIGN(const Snapshot snapshot, TakeSnapshot(source / kRocksFolder));

  std::error_code error;
  fs::create_directories(target / kRocksFolder, error);
  if (error) return InvalidArgument("cannot make " + target.string() + ": " + error.message());
  if (Status written = WriteSnapshot(snapshot, target / kRocksFolder); !written.ok()) {
    fs::remove_all(target / kRocksFolder, error);
    return written;
  }
  REVISIT_ASSIGN(const std::string format, ReadFile(source / kFormatFile));
  REVISIT_TRY(ReplaceFile(target / kFormatFile, format));
  return SyncFolder(target / "..");
}

}  // namespace revisit::storage
